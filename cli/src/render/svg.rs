//! `--format svg`: one sentence's part of the sheet.

use dcfg_draw::Sheet;

use super::weight;
use crate::analysis::Analysis;
use crate::sentences::Sentence;

pub fn render(sentence: &Sentence, analysis: &Analysis) -> Sheet {
    let mut sheet = Sheet::new();
    if sentence.is_blank() && analysis.trees.is_empty() {
        return sheet;
    }
    if let Some(problem) = &analysis.problem {
        sheet.heading(&sentence.text());
        sheet.error(&problem.to_string());
    }
    if let Some(totals) = super::totals::in_words(analysis) {
        sheet.caption(&totals);
    }
    for (rank, tree) in (1..).zip(&analysis.trees) {
        let score = format!("cost {}, weight {}", tree.cost(), weight::from_log(tree.log_weight()));
        if analysis.trees.len() > 1 {
            sheet.caption(&format!("parse {rank}: {score}"));
        } else if tree.cost() != 0 || tree.log_weight() != 0.0 {
            sheet.caption(&score);
        }
        sheet.tree(tree);
    }
    sheet
}
