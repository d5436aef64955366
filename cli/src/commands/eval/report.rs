//! Named figures, as a table or as one JSON object.

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Format {
    /// A figure a line, with ratios as percentages
    Text,
    /// One object, with ratios from 0 to 1
    Json,
}

enum Figure {
    Count(usize),
    Ratio(f64),
}

/// The keys are identifiers, which JSON need not escape.
#[derive(Default)]
pub struct Report(Vec<(&'static str, Figure)>);

impl Report {
    pub fn count(mut self, key: &'static str, count: usize) -> Self {
        self.0.push((key, Figure::Count(count)));
        self
    }

    pub fn ratio(mut self, key: &'static str, ratio: f64) -> Self {
        self.0.push((key, Figure::Ratio(ratio)));
        self
    }

    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text => self.0.iter().map(text_line).collect(),
            Format::Json => {
                format!("{{{}}}\n", self.0.iter().map(json_member).collect::<Vec<_>>().join(","))
            }
        }
    }
}

fn text_line((key, figure): &(&str, Figure)) -> String {
    let name = key.replace('_', " ");
    match figure {
        Figure::Count(count) => format!("{name:20}{count:>8}\n"),
        Figure::Ratio(ratio) => format!("{name:20}{:>7.2}%\n", 100.0 * ratio),
    }
}

fn json_member((key, figure): &(&str, Figure)) -> String {
    match *figure {
        Figure::Count(count) => format!("\"{key}\":{count}"),
        Figure::Ratio(ratio) => format!("\"{key}\":{}", serde_json::Value::from(ratio)),
    }
}
