use std::io::{self, Read};

use super::{Encoding, Lines, decode};

const JAPANESE: &str = "子猫 が 歩く\n\n上の犬がボールを追う\n";

fn encoded(text: &str, label: &str) -> Vec<u8> {
    match label {
        "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => label.parse::<Encoding>().unwrap().0.encode(text).0.into_owned(),
    }
}

/// The numbers of the lines that have a defect.
fn defective(bytes: &[u8]) -> Vec<usize> {
    let (mut lines, mut numbers) = (Lines::new(bytes, None), Vec::new());
    while let Some(line) = lines.next_line().unwrap() {
        numbers.extend(line.defect.map(|defect| defect.line));
    }
    numbers
}

/// Gives one piece for each read, and fails where a real pipe would wait.
struct Pipe<I>(I);

impl<'a, I: Iterator<Item = &'a [u8]>> Read for Pipe<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.next().ok_or(io::ErrorKind::WouldBlock)?.read(buffer)
    }
}

#[test]
fn every_way_of_saving_gives_the_same_text() {
    let unicode = ["utf-8", "utf-16le", "utf-16be"];
    let legacy = [(JAPANESE, "cp932"), (JAPANESE, "euc_jp"), (JAPANESE, "jis")];
    let western = ("le café est fermé\nà côté\n", "latin-1");
    let texts = [JAPANESE, "a b\nc\n", "あい\nう\n", western.0];
    let pairs = texts.into_iter().flat_map(|text| unicode.map(|label| (text, label)));
    for (text, label) in pairs.chain(legacy).chain([western]) {
        for ending in ["\n", "\r\n", "\r"] {
            let saved = text.replace('\n', ending);
            let mut forms = vec![saved.trim_end().to_owned(), saved.clone()];
            forms.extend(unicode.contains(&label).then(|| format!("\u{feff}{saved}")));
            for form in forms {
                let decoded = decode(&encoded(&form, label), None);
                assert_eq!(decoded.as_deref(), Ok(text), "{label} {form:?}");
            }
        }
    }
}

#[test]
fn a_few_bad_lines_leave_a_file_utf8() {
    let bytes = [b"caf\xE9\n", JAPANESE.as_bytes(), b"\xE3\x81,x\n", JAPANESE.as_bytes()].concat();
    assert_eq!(defective(&bytes), [1, 5]);
}

#[test]
fn doubtful_bytes_are_refused_until_the_encoding_is_named() {
    let doubtful = [
        ("東京\n", "euc-jp"),
        ("привет мир\n", "windows-1251"),
        ("zażółć gęślą jaźń\n", "windows-1250"),
        ("我们在学校学习中文\n", "gbk"),
        ("先生が本を出した\n", "gbk"),
        ("# 这是一个关于动物的语法\nねこ が いる\n", "gbk"),
        ("나는 학교에 간다\n", "euc-kr"),
    ];
    for (text, label) in doubtful {
        let bytes = encoded(text, label);
        assert!(decode(&bytes, None).unwrap_err().to_string().contains("--encoding"), "{label}");
        assert_eq!(decode(&bytes, label.parse().ok()).as_deref(), Ok(text));
    }
    assert!("klingon".parse::<Encoding>().is_err());
}

#[test]
fn a_stray_nul_is_not_utf16() {
    assert_eq!(decode(b"the\0 dog\nran\n", None).as_deref(), Ok("the\0 dog\nran\n"));
}

#[test]
fn evidence_may_come_late() {
    let text = "plain\n".repeat(21_844) + JAPANESE;
    assert_eq!(decode(&encoded(&text, "euc-jp"), None), Ok(text));
}

#[test]
fn lines_survive_any_split_into_reads() {
    for label in ["utf-8", "utf-16le", "utf-16be"] {
        let bytes = encoded(&format!("\u{feff}{}", JAPANESE.replace('\n', "\r\n")), label);
        for size in 1..8 {
            let mut lines = Lines::new(Pipe(bytes.chunks(size).chain([&[][..]])), None);
            for (number, expected) in (1..).zip(JAPANESE.lines()) {
                let line = lines.next_line().unwrap().unwrap();
                assert_eq!((line.number, line.text, line.defect), (number, expected, None));
            }
            assert!(lines.next_line().unwrap().is_none());
        }
    }
}

#[test]
fn a_line_is_given_without_waiting_for_the_next() {
    let mut lines = Lines::new(Pipe([&b"a\n"[..], "猫\r\nb\r\n".as_bytes()].into_iter()), None);
    for (text, more) in [("a", false), ("猫", true), ("b", false)] {
        assert_eq!(lines.next_line().unwrap().unwrap().text, text);
        assert_eq!(lines.has_buffered_line(), more);
    }
}
