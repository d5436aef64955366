//! Grammars as an author might leave them: with a token lost, doubled, moved or mistaken.

use std::{fs, path::Path};

use fastrand::Rng;

/// The files of a folder, each cut into words, strings, comments and single characters.
pub struct Corpus(Vec<Vec<String>>);

impl Corpus {
    pub fn read(folder: &Path) -> Self {
        let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|e| e.unwrap().path()).collect();
        paths.sort();
        let texts = paths.iter().filter_map(|path| fs::read_to_string(path).ok());
        Self(texts.map(|text| tokens(&text)).collect())
    }

    pub fn edited(&self, rng: &mut Rng) -> String {
        let original = rng.choice(&self.0).unwrap();
        let mut file = original.clone();
        for _ in 0..rng.usize(1..=4) {
            let donor = if rng.bool() { original } else { rng.choice(&self.0).unwrap() };
            let Some((at, from)) = code_token(&file, rng).zip(code_token(donor, rng)) else {
                break;
            };
            match rng.u8(..10) {
                0 => file[at].clear(),
                1 => file.insert(at, donor[from].clone()),
                2 => file[at].insert_str(0, rng.choice([" ", "\n", " # c\n", "\r\n"]).unwrap()),
                3 => file[at] = donor[from..].iter().take(rng.usize(1..8)).cloned().collect(),
                4 | 5 => file.extend(line_around(donor, from).iter().cloned()),
                _ => {
                    let alike = donor.iter().filter(|token| kind(token) == kind(&file[at]));
                    let alike: Vec<_> = alike.collect();
                    file[at] = rng.choice(alike).map_or_else(String::new, String::clone);
                }
            }
        }
        file.concat()
    }
}

fn tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        let rest = &text[first.len_utf8()..];
        let more = match first {
            '#' => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => rest.find([first, '\n']).map_or(0, |end| end + 1),
            '-' => usize::from(rest.starts_with('>')),
            _ if first == '?' || first.is_alphanumeric() => {
                rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())
            }
            _ => 0,
        };
        let token;
        (token, text) = text.split_at(first.len_utf8() + more);
        tokens.push(token.to_owned());
    }
    tokens
}

fn code_token(tokens: &[String], rng: &mut Rng) -> Option<usize> {
    let is_code = |&at: &usize| !tokens[at].trim().is_empty() && !tokens[at].starts_with('#');
    rng.choice((0..tokens.len()).filter(is_code).collect::<Vec<_>>())
}

fn line_around(tokens: &[String], at: usize) -> &[String] {
    let start = tokens[..at].iter().rposition(|token| token == "\n").map_or(0, |before| before + 1);
    tokens[start..].split_inclusive(|token| token == "\n").next().unwrap_or_default()
}

/// Tokens of one kind can often stand for each other.
fn kind(token: &str) -> Option<char> {
    token.chars().next().map(|first| match first {
        '"' | '\'' | '?' | '#' => first,
        _ if first.is_ascii_digit() => '0',
        _ if first.is_uppercase() => 'A',
        _ if first.is_alphabetic() => 'a',
        _ if first.is_whitespace() => ' ',
        _ => '.',
    })
}
