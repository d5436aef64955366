//! A program written against release 0.1. It must compile and pass unchanged in every later one.

use std::error::Error;
use std::io;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use dcfg_lang::{Compilation, Disk, Encoding, Files, Filter, Severity};
use dcfg_runtime::{
    Constraints, Generation, Grammar, InputMode, Lattice, Limit, Operation, ParseErrorKind, Parser,
    Rank, SuggestionKind, TermKind, Tree,
};
use dcfg_treebank::{Format, Reader, penn, write};

type Outcome = Result<(), Box<dyn Error>>;

dcfg_macros::grammar!(pub mod pets = "released/0.1/program.dcfg");

struct Home;

impl pets::Externs for Home {
    fn is_tame(&self, animal: &str) -> bool {
        animal == "cat"
    }
}

struct OneFile(&'static str);

impl Files for OneFile {
    fn read(&mut self, _: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.into())
    }
}

#[test]
fn a_tree() -> Outcome {
    let mut parser: Parser = pets::parser(Home);
    let tree: &Tree = parser.best("cats purr")?;
    assert_eq!(tree.to_string(), "(S (NP (NP (N cats))) (V purr))");
    assert_eq!((tree.cost(), tree.is_partial()), (0u64, false));
    assert!(tree.log_weight().abs() < 1e-6);
    assert_eq!(tree.words().collect::<Vec<&str>>(), ["cats", "purr"]);
    assert_eq!(tree.derivation().collect::<Vec<usize>>(), [1, 2, 3, 4, 5]);

    let root = tree.root();
    assert_eq!(pets::Category::of(root).map(pets::Category::name), Some("S"));
    assert_eq!((root.head(), root.head_word(), root.rule()), (Some("purr"), Some(1), Some(1)));
    let (span, bytes): (Range<usize>, Range<usize>) = (root.span(), root.bytes());
    assert_eq!((span, bytes, root.text(), root.children().count()), (0..2, 0..9, "cats purr", 2));

    let arc = tree.arcs().next().ok_or("an arc")?;
    assert_eq!((arc.dependent(), arc.governor(), arc.function()), (0, 1, Some("subject")));
    assert_eq!(arc.node().parent().map(|parent| parent.id()), Some(root.id()));
    assert_eq!(arc.preferences().len(), 1);
    let path = tree.nodes().flat_map(|node| node.concept_paths()).next().ok_or("a path")?;
    assert_eq!(path.concepts().collect::<Vec<&str>>(), ["animal", "cat"]);

    let meaning = root.feature("SEM").and_then(|value| value.as_logic()).ok_or("a term")?;
    assert_eq!(meaning.to_string(), "purr(cats)");
    assert!(matches!(meaning.kind(), TermKind::Application(..)));
    let number = arc.node().features().and_then(|features| features.get("NUM"));
    assert_eq!(number.and_then(|value| value.as_atom()), Some("pl"));
    assert!(dcfg_draw::svg(std::slice::from_ref(tree)).contains("<svg"));
    Ok(())
}

#[test]
fn a_forest_under_settings() -> Outcome {
    let grammar: Grammar = Grammar::from_bytes(pets::GRAMMAR.as_bytes())?;
    assert_eq!((grammar.start(), grammar.rule_count(), grammar.rank()), ("S", 6, Rank::Cost));
    let mut parser = Parser::new(&grammar);
    assert!(parser.define("is_tame", |_: &[&str]| true));
    parser.set_rank(Rank::Weighted(0.1));
    parser.set_input_mode(InputMode::Text);
    parser.set_constraints(Constraints::Early);
    parser.set_max_memory(1 << 30);
    parser.set_max_time(Some(Duration::from_secs(3600)));
    parser.set_max_feature_depth(50);
    parser.set_max_reductions(50);

    let mut forest = parser.forest("catspurr")?;
    assert_eq!((forest.count().to_u64(), forest.try_count()?.is_infinite()), (Some(2), false));
    assert!((forest.log_inside_weight().exp() - 1.25).abs() < 1e-6);
    assert_eq!(forest.trees().map(|tree| tree.cost()).collect::<Vec<u64>>(), [0, 1]);
    assert!(forest.root().alternatives().all(|alternative| alternative.children().count() > 0));
    parser.set_max_cost(Some(0));
    assert_eq!(parser.forest("catspurr")?.count().to_string(), "1");
    assert!(parser.stats().items() > 0);
    Ok(())
}

#[test]
fn failures_completions_and_sentences() -> Outcome {
    let mut parser = pets::parser(Home);
    let error = parser.best("cats bark").err().ok_or("a failure")?;
    assert_eq!(
        (error.kind(), error.expected()),
        (ParseErrorKind::NoParse, &["\"purr\"".into()][..])
    );
    assert_eq!(
        error.stopped_at().map(|place| (place.word(), place.text())),
        Some((Some(1), "bark"))
    );
    assert_eq!(error.unknown_words()[0].bytes(), 5..9);
    assert!(parser.fragments("cats bark")?.is_partial());

    let completion = parser.complete("cats ")?;
    let next = &completion.next()[0];
    assert_eq!((next.text(), next.kind()), ("purr", SuggestionKind::Word));
    assert!(!completion.is_sentence());
    let first = parser.generate(Generation::shortest_first().max_length(5)).next();
    assert_eq!(first.ok_or("a sentence")??, "cats purr");

    parser.set_max_sentence_bytes(4);
    assert_eq!(parser.best("cats purr").err().and_then(|e| e.limit()), Some(Limit::SentenceBytes));
    parser.canceller().cancel();
    assert_eq!(parser.best("").err().map(|error| error.kind()), Some(ParseErrorKind::Cancelled));
    Ok(())
}

#[test]
fn compiling() -> Outcome {
    let compilation: Compilation =
        dcfg_lang::compile("released/0.1/program.dcfg".as_ref(), &mut Disk)?;
    let mut parser = Parser::new(compilation.grammar().ok_or("a grammar")?);
    parser.define("is_tame", |_| true);
    assert_eq!(compilation.test(&mut parser).passed(), 1);
    assert!(compilation.explain(&mut parser, "cats purr").has_parse());
    assert!(dcfg_lang::load("released/0.1/none.dcfg").is_err_and(|error| error.is_io()));

    let faulty = dcfg_lang::compile("g.dcfg".as_ref(), &mut OneFile("S -> Np;"))?;
    let diagnostic = &faulty.diagnostics()[0];
    assert_eq!((diagnostic.code(), diagnostic.severity()), ("E012", Severity::Error));
    assert_eq!((diagnostic.labels()[0].line(), diagnostic.labels()[0].column()), (1, 6));
    assert!(faulty.render(diagnostic, false).contains("g.dcfg:1:6"));
    assert!(dcfg_lang::explain_code("E012").is_some());
    Ok(())
}

#[test]
fn tree_adjoining_grammars() -> Outcome {
    let source = r#"initial run = (S "run"); auxiliary can = (S "can" S*);"#;
    let compilation = dcfg_lang::compile("g.dcfg".as_ref(), &mut OneFile(source))?;
    let approximation = compilation.approximate(Some(Filter::Paths(Some(1))))?;
    assert!(approximation.is_exact());
    Parser::new(&dcfg_lang::from_source(approximation.text())?).best("can run")?;
    let mut parser = Parser::new(compilation.grammar().ok_or("a grammar")?);
    let trees = parser.best("can run")?.elementary_trees();
    let trees: Vec<_> = trees.map(|tree| (tree.name(), tree.operation())).collect();
    assert_eq!(trees, [("run", None), ("can", Some(Operation::Adjunction))]);
    Ok(())
}

#[test]
fn tagged_input() -> Outcome {
    let mut parser = Parser::new(&dcfg_lang::from_source("S -> <pos = NOUN>;")?);
    let mut lattice = Lattice::new();
    lattice.add(0, 7, "tea")?.attribute("pos", "NOUN").weight(0.5)?;
    assert!((parser.best(&lattice)?.log_weight().exp() - 0.5).abs() < 1e-6);

    let file = &b"1\tth\xe9\t_\tNOUN\t_\t_\t0\troot\t_\t_\n\n"[..];
    let encoding: Encoding = "latin-1".parse()?;
    let sentence = Reader::new(file, Format::Conllu, Some(encoding)).next().ok_or("one")???;
    assert_eq!(sentence.token(0).map(|token| token.form()), Some("thé"));
    sentence.fill(&mut lattice);
    let mut written = String::new();
    write::conllu(&mut written, &sentence, Some(parser.best(&lattice)?), "1", &[]);
    assert!(written.contains("1\tthé\t"));

    let tree = penn::trees("(S (NN tea))").next().ok_or("a tree")??;
    assert_eq!(tree.tagged_words().count(), 1);
    Ok(())
}
