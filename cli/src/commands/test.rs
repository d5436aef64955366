//! `dcfg test`.

use std::path::PathBuf;

use dcfg_lang::{Label, TestReport};
use dcfg_runtime::Parser;

use crate::console::{self, counted};
use crate::externs::{Definition, Externs};
use crate::failure::Failure;
use crate::grammar;
use crate::limits::Limits;

const UNUSED_SHOWN: usize = 20;

#[derive(clap::Args)]
pub struct Test {
    /// A .dcfg file with `test` declarations, or one that imports some
    grammar: PathBuf,
    /// List at most N of the rules that no test uses, or `all`
    #[arg(long, value_name = "N", value_parser = how_many, default_value_t = UNUSED_SHOWN)]
    unused: usize,
    /// Define an extern predicate as `true`, `false`, or a file of tab-separated tuples
    #[arg(long = "extern", value_name = "NAME=VALUE", value_parser = Definition::parse)]
    externs: Vec<Definition>,
    #[command(flatten)]
    limits: Limits,
}

fn how_many(text: &str) -> Result<usize, &'static str> {
    if text == "all" { Ok(usize::MAX) } else { text.parse().or(Err("expected a number or `all`")) }
}

impl Test {
    pub fn run(self) -> Result<(), Failure> {
        let compilation = grammar::compile(&self.grammar)?;
        let grammar = grammar::accept(&self.grammar, &compilation)?;
        if compilation.rules().next().is_none() && grammar.rule_count() > 0 {
            let message = "a compiled grammar keeps no tests; test its source instead";
            return Err(Failure::Usage(message.to_owned()));
        }
        let mut parser = Parser::new(&grammar);
        self.limits.set_in(&mut parser);
        Externs::resolve(&grammar, &self.externs)?.define_in(&mut parser);
        let report = compilation.test(&mut parser);
        for failure in report.failures() {
            grammar::show(&compilation.render(failure, console::colour()));
        }
        let written = console::print(&self.summary(&report, grammar.rule_count()));
        if report.failed() > 0 { Err(Failure::Rejected) } else { written }
    }

    fn summary(&self, report: &TestReport, rules: usize) -> String {
        let (file, unused) = (self.grammar.display(), report.unused_rules());
        let (passed, failed, used) = (report.passed(), report.failed(), rules - unused.len());
        let skipped = match report.skipped() {
            0 => String::new(),
            count => format!(", {count} skipped for another start symbol"),
        };
        if passed + failed == 0 {
            return format!("{file}: no tests{skipped}; write one as `test \"a sentence\";`\n");
        }
        let (tests, rules) = (counted(passed, "test"), counted(rules, "rule"));
        let list = self.list(unused);
        format!("{list}{file}: {tests} passed, {failed} failed{skipped}; {used} of {rules} used\n")
    }

    fn list(&self, unused: &[Label]) -> String {
        if unused.is_empty() || self.unused == 0 {
            return String::new();
        }
        let mut text = "no test uses:\n".to_owned();
        for rule in unused.iter().take(self.unused) {
            let (file, line) = (rule.file().display(), rule.line());
            text += &format!("  {file}:{line}: {}\n", console::visible(rule.message()));
        }
        if unused.len() > self.unused {
            text +=
                &format!("  and {} more; `--unused all` lists them\n", unused.len() - self.unused);
        }
        text
    }
}
