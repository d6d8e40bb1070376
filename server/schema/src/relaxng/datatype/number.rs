//! Numbers of any length.

use std::cmp::Ordering;

use smol_str::SmolStr;

/// Without leading or trailing zeros. Zero is not negative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    pub whole: SmolStr,
    pub fraction: SmolStr,
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Decimal {
    pub fn parse(text: &str) -> Option<Decimal> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if !is_digits(whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
            return None;
        }
        let whole = whole.trim_start_matches('0');
        let fraction = fraction.trim_end_matches('0');
        let negative = text.starts_with('-') && whole.len() + fraction.len() > 0;
        Some(Decimal { negative, whole: whole.into(), fraction: fraction.into() })
    }

    pub fn compare(&self, other: &Decimal) -> Ordering {
        let sizes = (self.whole.len(), &self.whole, &self.fraction).cmp(&(
            other.whole.len(),
            &other.whole,
            &other.fraction,
        ));
        other.negative.cmp(&self.negative).then(if self.negative { sizes.reverse() } else { sizes })
    }
}

pub fn integer(text: &str, least: Option<i128>, greatest: Option<i128>) -> Option<Decimal> {
    if text.contains('.') {
        return None;
    }
    let number = Decimal::parse(text)?;
    let clamped = text.parse().unwrap_or(if number.negative { i128::MIN } else { i128::MAX });
    (least.unwrap_or(i128::MIN)..=greatest.unwrap_or(i128::MAX))
        .contains(&clamped)
        .then_some(number)
}

pub fn float(text: &str) -> Option<f64> {
    let is_spelt_well = matches!(text, "INF" | "-INF" | "NaN")
        || text.bytes().all(|it| b"0123456789+-.eE".contains(&it));
    if is_spelt_well { text.parse().ok() } else { None }
}
