//! What the columns of an entry mean.
//!
//! | layout | features after `word,left id,right id,cost` |
//! |---|---|
//! | JUMAN | 2 of part of speech, conjugation type, form, lemma, ... |
//! | IPADIC | 4 of part of speech, conjugation type, form, lemma, ... |
//! | UniDic | 4 of part of speech, conjugation type, form, the lemma's reading, lemma, ... |
//!
//! Users' dictionaries add and drop columns, so their number alone does not tell the layout.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::print;
use crate::text::{Encoding, Lines};

/// How many lines may come before the first entry and still let its format be detected.
pub(super) const SAMPLE_LINES: usize = 50;

const FIRST_FEATURE: usize = 4;
const FEWEST_COLUMNS: usize = 11;
/// The widest IPADIC entry, that of NAIST-jdic, has 11 features.
const MOST_IPADIC_FEATURES: usize = 11;

const PARTS_OF_SPEECH: [&str; 23] = [
    "名詞",
    "動詞",
    "形容詞",
    "副詞",
    "助詞",
    "助動詞",
    "連体詞",
    "接続詞",
    "感動詞",
    "記号",
    "接頭辞",
    "接尾辞",
    "判定詞",
    "指示詞",
    "特殊",
    "未定義語",
    "接頭詞",
    "フィラー",
    "その他",
    "代名詞",
    "形状詞",
    "補助記号",
    "空白",
];

pub(super) struct Entry<'a> {
    pub word: &'a str,
    pub lemma: &'a str,
    pub cost: i16,
    /// From the coarsest level down; there is at least one.
    pub part_of_speech: Vec<&'a str>,
    pub conjugation: Option<&'a str>,
    pub form: Option<&'a str>,
}

#[derive(Clone, Copy)]
enum Layout {
    Juman,
    Ipadic,
    Unidic,
}

/// The entry in `fields`, or why there is none. Empty rows and words of white space are no fault.
pub(super) fn entry<'a>(fields: &[&'a str]) -> Result<Option<Entry<'a>>, String> {
    match fields.len() {
        _ if fields.iter().all(|field| field.trim().is_empty()) => return Ok(None),
        count @ ..FEWEST_COLUMNS => {
            return Err(format!("it has {count} of the {FEWEST_COLUMNS} columns that are needed"));
        }
        _ if fields[0].is_empty() => return Err("its word is empty".into()),
        _ => {}
    }
    let fields: Vec<_> = fields.iter().map(|field| field.trim()).collect();
    if let Some(id) = fields[1..3].iter().find(|id| !id.is_empty() && whole_number(id).is_none()) {
        return Err(format!("its context id {} is not a whole number", print::word(id)));
    }
    if fields[3].is_empty() {
        return Err("it has no cost; `mecab-dict-index -a` estimates one".into());
    }
    let cost = whole_number(fields[3]).and_then(|cost| cost.try_into().ok()).ok_or_else(|| {
        format!("its cost {} is not a whole number from -32768 to 32767", print::word(fields[3]))
    })?;
    let (word, features) = (fields[0], &fields[FIRST_FEATURE..]);
    if word.is_empty() {
        return Ok(None);
    }
    if fields.iter().take(FEWEST_COLUMNS + 1).any(|field| field.contains(char::is_control)) {
        return Err("it has a control character".into());
    }
    let (levels, lemma) = match Layout::of(features) {
        Some(Layout::Juman) => (2, 4),
        Some(Layout::Ipadic) => (4, 6),
        Some(Layout::Unidic) => (4, 7),
        None => return Err("its features are not those of JUMAN, IPADIC or UniDic".into()),
    };
    let given = |index: usize| features.get(index).copied().filter(|field| !is_none(field));
    Ok(Some(Entry {
        word,
        lemma: given(lemma).unwrap_or(word),
        cost,
        part_of_speech: (0..levels).filter_map(given).collect(),
        conjugation: given(levels),
        form: given(levels + 1),
    }))
}

/// Also as spreadsheets and input methods write one: `800.0`, `800,0`, `8E+02`, `1 600` or in
/// full width.
fn whole_number(field: &str) -> Option<i32> {
    field.parse().ok().or_else(|| {
        let field = field.nfkc().collect::<String>().replace('−', "-").replace(',', ".");
        let field = match field.split_once(' ') {
            Some((thousands, rest)) if rest.len() == 3 => format!("{thousands}{rest}"),
            _ => field,
        };
        // `1.000` and `1,000` may be one or a thousand.
        let is_doubtful = field.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
        let number = field.parse::<f64>().ok()?;
        (!is_doubtful && number.fract() == 0.0).then_some(number as i32)
    })
}

fn is_none(field: &str) -> bool {
    matches!(field, "" | "*")
}

impl Layout {
    fn of(features: &[&str]) -> Option<Self> {
        let &[first, second, third, fourth, fifth, sixth, ..] = features else { return None };
        let is_known = PARTS_OF_SPEECH.contains(&first);
        let uninflected = is_none(fifth) && is_none(sixth);
        // A JUMAN entry that conjugates has its form in the fourth column.
        let conjugates = match first {
            "動詞" | "形容詞" | "助動詞" => true,
            "接尾辞" => matches!(second, "動詞的" | "形容詞的"),
            _ => false,
        };
        let inflected = conjugates && is_none(fourth);
        if !uninflected && !inflected {
            let is_juman = is_known && is_none(third) == is_none(fourth) && !is_none(fifth);
            return is_juman.then_some(Self::Juman);
        }
        let has_unidic_tags =
            matches!(first, "代名詞" | "形状詞" | "補助記号" | "接頭辞" | "接尾辞")
                || matches!(second, "普通名詞" | "数詞" | "非自立可能")
                || sixth.contains('-');
        // Where IPADIC has the lemma, UniDic has its reading in katakana.
        let is_reading =
            |field: &str| is_none(field) || field.nfc().all(|c| matches!(c, 'ァ'..='ー'));
        if features.len() > MOST_IPADIC_FEATURES && is_reading(features[6]) || has_unidic_tags {
            return is_known.then_some(Self::Unidic);
        }
        // Users' dictionaries in this layout often have a part of speech of their own.
        (!is_none(first) && !PARTS_OF_SPEECH.contains(&second) || is_known).then_some(Self::Ipadic)
    }
}

/// The Japanese encoding in which the first lines name a part of speech. This works on files that
/// are too short, or have too few kana, for detection in general.
pub(super) fn legacy_encoding(bytes: &[u8]) -> Option<Encoding> {
    let names_a_part = |encoding: Encoding| {
        let mut lines = Lines::new(bytes, Some(encoding));
        while let Ok(Some(line)) = lines.next_line()
            && line.number <= SAMPLE_LINES
        {
            let mut fields = line.text.split([',', ';', '\t', '"']);
            if line.defect.is_none() && fields.any(|f| PARTS_OF_SPEECH.contains(&f.trim())) {
                return true;
            }
        }
        false
    };
    [Encoding::UTF_8, Encoding::EUC_JP, Encoding::SHIFT_JIS].into_iter().find(|&e| names_a_part(e))
}
