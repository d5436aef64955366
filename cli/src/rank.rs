//! The spellings of `--rank`.

use std::ffi::OsString;

use dcfg_runtime::Rank;

/// Reads `cost`, or `weighted` and a rate with a space, `=` or `:` between them.
pub fn parse(text: &str) -> Result<Rank, String> {
    if text == "cost" {
        return Ok(Rank::Cost);
    }
    let rate = text
        .strip_prefix("weighted")
        .and_then(|rest| rest.strip_prefix([' ', '=', ':']))
        .ok_or("expected `cost`, or `weighted` and a rate, as in `weighted=0.2`")?;
    match rate.trim().parse::<f64>() {
        Ok(rate) if rate.is_finite() && rate >= 0.0 => Ok(Rank::Weighted(rate)),
        _ => Err("the rate must be a finite number, 0 or more".to_owned()),
    }
}

/// Makes one value of `--rank weighted 0.2`. An option of one or two values would instead swallow
/// the file in `--rank cost FILE`.
pub fn join_rate(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    let mut options_ended = false;
    for argument in arguments {
        options_ended |= argument == "--";
        let is_number = argument.to_str().is_some_and(|text| text.parse::<f64>().is_ok());
        let is_rate = is_number && !options_ended && awaits_rate(&joined);
        match joined.last_mut() {
            Some(rank) if is_rate => rank.extend(["=".into(), argument]),
            _ => joined.push(argument),
        }
    }
    joined
}

fn awaits_rate(arguments: &[OsString]) -> bool {
    match arguments {
        [.., option, value] if option == "--rank" => value == "weighted",
        [.., option] => option == "--rank=weighted",
        [] => false,
    }
}
