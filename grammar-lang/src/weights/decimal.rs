//! Weights in decimal, including those beyond the range of `f64`.

const SIGNIFICANT_DIGITS: usize = 6;

/// The weight whose natural logarithm is `log`.
pub fn from_log(log: f64) -> String {
    if log.is_infinite() {
        return if log > 0.0 { "infinite" } else { "0" }.to_owned();
    }
    let log10 = log / std::f64::consts::LN_10;
    let mut exponent = log10.floor() as i64;
    let mut mantissa = format!("{:.*}", SIGNIFICANT_DIGITS - 1, 10f64.powf(log10 - log10.floor()));
    if mantissa.starts_with("10") {
        (mantissa, exponent) = ("1.".to_owned(), exponent + 1);
    }
    let scientific = format!("{}e{exponent}", mantissa.trim_end_matches('0').trim_end_matches('.'));
    match scientific.parse::<f64>() {
        Ok(weight) if (-4..6).contains(&exponent) => weight.to_string(),
        _ => scientific,
    }
}
