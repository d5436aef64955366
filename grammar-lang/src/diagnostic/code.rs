//! The table of diagnostic codes. A code keeps its meaning for good.

macro_rules! codes {
    ($($name:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$name => $text,)*
                }
            }
        }
    };
}

codes! {
    Syntax = "E001",
    Encoding = "E002",
    TooDeep = "E003",
    BadEscape = "E004",
    EmptyText = "E005",
    BadNumber = "E006",
    UnreadableImport = "E007",
    ImportCycle = "E008",
    UnusableFile = "E009",
    RepeatedSetting = "E010",
    EmptyGrammar = "E011",
    UndefinedCategory = "E012",
    UndefinedName = "E013",
    RepeatedName = "E014",
    Arity = "E015",
    UnboundVariable = "E016",
    NothingToAsk = "E017",
    MisplacedDependent = "E018",
    BadDependencyRule = "E019",
    NoGovernor = "E020",
    LeftConstraint = "E021",
    HeadMark = "E022",
    BadRegex = "E023",
    ThesaurusCycle = "E024",
    ConflictingPlacement = "E025",
    ConflictingRule = "E026",
    ImprovingCycle = "E027",
    BadPreference = "E028",
    BadTerm = "E029",
    LargeExpansion = "E030",
    UnreadableVariable = "E031",
    BadTest = "E032",
    BadAllowance = "E033",
    FailedTest = "E034",
    TreesAndRules = "E040",
    FootCount = "E041",
    FootLabel = "E042",
    NoAnchor = "E043",
    UndefinedTree = "E044",
    RepeatedTree = "E045",
    AnchorCount = "E046",
    AnchorVariable = "E047",
    LargeApproximation = "E048",
    RepeatedRule = "W001",
    Unreachable = "W002",
    Unproductive = "W003",
    NeverSent = "W004",
    NeverPasses = "W005",
    ConceptTypo = "W006",
    IdlePrice = "W007",
    NltkUndefined = "W008",
    NltkZeroWeight = "W009",
    NltkEmptyTerminal = "W010",
    IdlePreference = "W011",
    SkippedLine = "W012",
    DoubtfulLink = "W013",
    SpacedWord = "W014",
    FeatureClash = "W020",
    IdleDefer = "W021",
    FeatureTypo = "W022",
    Unanchored = "W030",
    IncompleteTree = "W031",
    UnreachableTree = "W032",
    RepeatedAnchor = "W033",
}

impl Code {
    pub fn named(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == text)
    }

    pub fn is_error(self) -> bool {
        self.as_str().starts_with('E')
    }
}
