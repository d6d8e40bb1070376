//! Dates, times and durations (XML Schema part 2, sections 3.2.6 to 3.2.14).

use std::cmp::Ordering;

use super::number::is_digits;

const DAY: f64 = 86_400.0;
const YEAR: f64 = 365.2425 * DAY;
const MAX_ZONE_MINUTES: i64 = 14 * 60;
/// Stands in where no year is given, so that 29 February exists.
const LEAP_YEAR: i64 = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    seconds: f64,
    has_zone: bool,
}

impl Moment {
    /// A moment without a zone may be in any, so it is comparable only with those that are far
    /// enough from it.
    pub fn compare(&self, other: &Moment) -> Option<Ordering> {
        let is_far = (self.seconds - other.seconds).abs() > (MAX_ZONE_MINUTES * 60) as f64;
        if !is_far && self.has_zone != other.has_zone {
            return None;
        }
        self.seconds.partial_cmp(&other.seconds)
    }
}

fn digits<'a>(rest: &mut &'a str) -> &'a str {
    let (digits, after) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = after;
    digits
}

fn two_digits(rest: &mut &str, least: i64, greatest: i64) -> Option<i64> {
    let written = digits(rest);
    if written.len() != 2 {
        return None;
    }
    written.parse().ok().filter(|number| (least..=greatest).contains(number))
}

/// Counted with a year 0, which XML Schema 1.0 writes as -0001.
fn year(rest: &mut &str) -> Option<i64> {
    let negative = rest.starts_with('-');
    *rest = &rest[usize::from(negative)..];
    let written = digits(rest);
    let is_padded_well = written.len() == 4 || (written.len() > 4 && !written.starts_with('0'));
    if !is_padded_well {
        return None;
    }
    let year = i64::from(written.parse::<u32>().ok().filter(|&year| year != 0)?);
    Some(if negative { 1 - year } else { year })
}

fn seconds(rest: &mut &str) -> Option<f64> {
    let start = *rest;
    two_digits(rest, 0, 60)?;
    if let Some(after) = rest.strip_prefix('.') {
        *rest = after;
        digits(rest);
    }
    start[..start.len() - rest.len()].parse().ok()
}

fn zone_minutes(text: &str) -> Option<i64> {
    if matches!(text, "" | "Z") {
        return Some(0);
    }
    let mut rest = text.strip_prefix(['+', '-'])?;
    let hours = two_digits(&mut rest, 0, 14)?;
    rest = rest.strip_prefix(':')?;
    let minutes = hours * 60 + two_digits(&mut rest, 0, 59)?;
    if !rest.is_empty() || minutes > MAX_ZONE_MINUTES {
        return None;
    }
    Some(if text.starts_with('-') { -minutes } else { minutes })
}

fn days_since_year_zero(year: i64, month: i64, day: i64) -> Option<i64> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let lengths = [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (earlier, later) = lengths.split_at(month as usize - 1);
    let leap_days =
        (year - 1).div_euclid(4) - (year - 1).div_euclid(100) + (year - 1).div_euclid(400);
    (day <= later[0]).then(|| year * 365 + leap_days + earlier.iter().sum::<i64>() + day)
}

/// In `form`, the letters `YMDhms` are fields and all else stands for itself. A zone may follow.
pub fn parse(form: &str, mut rest: &str) -> Option<Moment> {
    let mut the_year = LEAP_YEAR;
    let mut month = 1;
    let mut day = 1;
    let mut hour = 0;
    let mut minute = 0;
    let mut second = 0.0;
    for part in form.chars() {
        match part {
            'Y' => the_year = year(&mut rest)?,
            'M' => month = two_digits(&mut rest, 1, 12)?,
            'D' => day = two_digits(&mut rest, 1, 31)?,
            'h' => hour = two_digits(&mut rest, 0, 24)?,
            'm' => minute = two_digits(&mut rest, 0, 59)?,
            's' => second = seconds(&mut rest)?,
            _ => rest = rest.strip_prefix(part)?,
        }
    }
    let minutes = (days_since_year_zero(the_year, month, day)? * 24 + hour) * 60 + minute
        - zone_minutes(rest)?;
    let moment = Moment { seconds: minutes as f64 * 60.0 + second, has_zone: !rest.is_empty() };
    let is_past_midnight = hour == 24 && (minute != 0 || second != 0.0);
    if is_past_midnight { None } else { Some(moment) }
}

/// In seconds, with years and months of average length.
pub fn duration(text: &str) -> Option<f64> {
    let fields = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
    let seconds = sum(date, [('Y', YEAR), ('M', YEAR / 12.0), ('D', DAY)])?
        + sum(time, [('H', 3600.0), ('M', 60.0), ('S', 1.0)])?;
    if fields.is_empty() || fields.ends_with('T') {
        return None;
    }
    Some(if text.starts_with('-') { -seconds } else { seconds })
}

fn sum(mut rest: &str, units: [(char, f64); 3]) -> Option<f64> {
    let mut total = 0.0;
    for (unit, seconds) in units {
        if let Some((count, after)) = rest.split_once(unit) {
            let (whole, fraction) = match count.split_once('.') {
                Some(parts) if unit == 'S' => parts,
                _ => (count, ""),
            };
            if !is_digits(whole) || !is_digits(fraction) {
                return None;
            }
            total += count.parse::<f64>().ok()? * seconds;
            rest = after;
        }
    }
    rest.is_empty().then_some(total)
}
