//! `--format html`: one page that needs no other file. Its script only hides and marks what is
//! already there, so without it every parse shows.

mod tables;

use std::fmt::{self, Formatter};
use std::slice;

use dcfg_draw::Escaped;
use dcfg_runtime::{Place, Tree};

use super::{totals, weight};
use crate::analysis::{Analysis, Problem};
use crate::sentences::Sentence;

pub const OPENING: &str = concat!(
    include_str!("html/head.html"),
    "<style>\n",
    include_str!("html/page.css"),
    "</style>\n</head>\n<body>\n",
    include_str!("html/header.html"),
    "<main>\n"
);
pub const CLOSING: &str =
    concat!("</main>\n<script>\n", include_str!("html/page.js"), "</script>\n</body>\n</html>\n");

pub fn render(sentence: &Sentence, analysis: &Analysis, with_preferences: bool) -> String {
    if sentence.is_blank() && analysis.trees.is_empty() {
        return String::new();
    }
    Section { sentence, analysis, with_preferences }.to_string()
}

struct Section<'a> {
    sentence: &'a Sentence,
    analysis: &'a Analysis,
    with_preferences: bool,
}

impl fmt::Display for Section<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("<section class=\"sentence\" tabindex=\"-1\">\n")?;
        write!(f, "<p class=\"origin\">{}", Escaped(&self.sentence.origin.to_string()))?;
        if let Some(totals) = totals::in_words(self.analysis) {
            write!(f, " · {totals}")?;
        }
        f.write_str("</p>\n")?;
        self.heading(f)?;
        if let Some(problem) = &self.analysis.problem {
            writeln!(f, "<p class=\"failure\">{}</p>", Escaped(&problem.to_string()))?;
        }
        for (rank, tree) in (1..).zip(&self.analysis.trees) {
            self.parse(f, rank, tree)?;
        }
        f.write_str("</section>\n")
    }
}

impl Section<'_> {
    /// The sentence, with a mark where the parser stopped and on each unknown word.
    fn heading(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let text = self.sentence.text();
        let mut faults = Vec::new();
        if let Some(Problem::Parse(error)) = &self.analysis.problem {
            faults.extend(error.stopped_at().into_iter().chain(error.unknown_words()));
        }
        faults.sort_by_key(|place| place.bytes().start);
        f.write_str("<h2 dir=\"auto\">")?;
        let mut done = 0;
        for bytes in faults.into_iter().map(Place::bytes) {
            if let (Some(before), Some(fault)) =
                (text.get(done..bytes.start), text.get(bytes.clone()))
            {
                write!(f, "{}<mark>{}</mark>", Escaped(before), Escaped(fault))?;
                done = bytes.end;
            }
        }
        writeln!(f, "{}</h2>", Escaped(&text[done..]))
    }

    fn parse(&self, f: &mut Formatter<'_>, rank: usize, tree: &Tree) -> fmt::Result {
        let name = match self.analysis.trees.len() {
            _ if tree.is_partial() => "Fragments".to_owned(),
            1 => "Best parse".to_owned(),
            shown => format!("Parse {rank} of {shown}"),
        };
        let (cost, weight) = (tree.cost(), weight::from_log(tree.log_weight()));
        f.write_str("<article class=\"parse\">\n")?;
        writeln!(f, "<h3>{name} <span class=\"score\">cost {cost}, weight {weight}</span></h3>")?;
        let bracket = tree.to_string();
        write!(f, "<figure role=\"img\" tabindex=\"0\" aria-label=\"{}\">", Escaped(&bracket))?;
        writeln!(f, "{}</figure>", dcfg_draw::svg(slice::from_ref(tree)))?;
        tables::write(f, tree, self.with_preferences)?;
        f.write_str("</article>\n")
    }
}
