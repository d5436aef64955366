//! An approximation as `.dcfg` source.

use super::Ltag;
use super::cfg::{Cfg, Meaning, Rule, Symbol};
use crate::limits::Limit;
use crate::syntax::ast::{Adjunction, Spanned, Statement, TreeNodeKind};
use crate::syntax::print;

/// A context-free grammar that accepts every sentence of a tree-adjoining one.
#[derive(Clone, Debug)]
pub struct Approximation {
    text: String,
    category_count: usize,
    rule_count: usize,
    word_rule_count: usize,
    threshold: Option<u32>,
    is_exact: bool,
}

impl Approximation {
    pub(super) fn of(ltag: &Ltag<'_>, cfg: &Cfg) -> Self {
        let is_for_words = |rule: &&Rule| cfg.meanings[rule.left as usize] == Meaning::Words;
        let keeps_shapes = match cfg.threshold {
            Some(_) => !cfg.has_star(),
            None => has_only_rules(ltag),
        };
        Self {
            text: crate::format::generated(&text(ltag, cfg)),
            category_count: cfg.rules.chunk_by(|a, b| a.left == b.left).count(),
            rule_count: cfg.rules.len(),
            word_rule_count: cfg.rules.iter().filter(is_for_words).count(),
            threshold: cfg.threshold,
            is_exact: keeps_shapes && !ltag.lexicon.has_choice_of_co_anchors(),
        }
    }

    /// The grammar as a `.dcfg` file, without weights or costs.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The number of categories.
    pub fn category_count(&self) -> usize {
        self.category_count
    }

    /// The number of rules, those for words included.
    pub fn rule_count(&self) -> usize {
        self.rule_count
    }

    /// The number of rules that only put a word in a set of anchors.
    pub fn word_rule_count(&self) -> usize {
        self.word_rule_count
    }

    /// The threshold that was given or chosen. The extraction by levels has none.
    pub fn threshold(&self) -> Option<u32> {
        self.threshold
    }

    /// Whether it is certain to accept no other sentences than the trees do.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

/// Whether each tree is one level that needs no adjunction, and so a rule already.
fn has_only_rules(ltag: &Ltag<'_>) -> bool {
    let mut nodes = ltag.program.trees.iter().flat_map(|tree| tree.nodes.iter().enumerate());
    nodes.all(|(index, node)| match node.kind {
        TreeNodeKind::Inner(_, adjunction) => index == 0 && adjunction != Adjunction::Obligatory,
        _ => !node.is_foot(),
    })
}

fn text(ltag: &Ltag<'_>, cfg: &Cfg) -> String {
    let program = ltag.program;
    let span = program.start.span;
    let mut settings = vec![Statement::Start(program.start.clone(), Vec::new())];
    settings
        .extend(program.input_text.then_some(Statement::InputText(Spanned { value: true, span })));
    let folds = program.folding.case || program.folding.width;
    settings.extend(folds.then_some(Statement::Fold(Spanned { value: program.folding, span })));
    let regex = program.limits.declared(Limit::Regex);
    settings.extend(regex.map(|mebibytes| Statement::Limit(Limit::Regex, mebibytes)));
    let mut text = print::file(&settings) + "\n";
    if cfg.rules.is_empty() {
        return text + &format!("{0} -> {0};\n", print::name(&program.start.value));
    }
    let names = names(ltag, cfg);
    let spell = |symbol: &Symbol| match *symbol {
        Symbol::Category(category) => names[category as usize].clone(),
        Symbol::Terminal(terminal) => print::terminal(ltag.lexicon.terminals[terminal as usize]),
    };
    for rules in cfg.rules.chunk_by(|a, b| a.left == b.left) {
        let right = |rule: &Rule| match &rule.right[..] {
            [] => "()".to_owned(),
            symbols => symbols.iter().map(spell).collect::<Vec<_>>().join(" "),
        };
        let alternatives: Vec<_> = rules.iter().map(right).collect();
        let lines: Vec<_> = alternatives.chunks(6).map(|line| line.join(" | ")).collect();
        text += &format!("{} -> {};\n", names[rules[0].left as usize], lines.join("\n  | "));
    }
    text
}

/// By category, for those with rules. Made-up names keep clear of the labels.
fn names(ltag: &Ltag<'_>, cfg: &Cfg) -> Vec<String> {
    let labels = &ltag.lexicon.labels;
    let mut names = vec![String::new(); cfg.meanings.len()];
    let (mut sets, mut partials) = (1.., 1..);
    for rules in cfg.rules.chunk_by(|a, b| a.left == b.left) {
        let category = rules[0].left as usize;
        let mut name = match cfg.meanings[category] {
            Meaning::Label => labels.values()[category].to_owned(),
            Meaning::Words => format!("W{}", sets.next().unwrap_or(0)),
            Meaning::Partial => format!("T{}", partials.next().unwrap_or(0)),
            Meaning::Star(label) => format!("*{}", labels.values()[label as usize]),
        };
        while cfg.meanings[category] != Meaning::Label && labels.find(&name.as_str()).is_some() {
            name.insert(0, '_');
        }
        names[category] = print::name(&name).into_owned();
    }
    names
}
