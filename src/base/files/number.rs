//! Numbers as spreadsheets and other programs write them.

/// `text` with a decimal point, an ASCII minus and nothing around it.
///
/// Of a comma and a point, the later one is the decimal mark and the other groups digits.
/// A lone comma is a decimal mark.
pub fn normal_number(text: &str) -> String {
    let bare = text.trim().trim_start_matches(['=', '\'', '"']).trim_end_matches('"');
    let kept = bare.chars().filter(|c| !c.is_whitespace() && !"'’\u{200b}".contains(*c));
    let number: String = kept.map(|c| if "−–".contains(c) { '-' } else { c }).collect();
    let groups_of_three = |whole: &str, mark| whole.split(mark).skip(1).all(|group| group.len() == 3);
    match (number.rfind(','), number.rfind('.')) {
        (Some(comma), Some(point)) if comma < point && groups_of_three(&number[..point], ',') => {
            number.replace(',', "")
        }
        (Some(comma), Some(point)) if point < comma && groups_of_three(&number[..comma], '.') => {
            number.replace('.', "").replace(',', ".")
        }
        _ => number.replace(',', "."),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn marks_and_wrappers_are_removed() {
        for text in ["-1234.5", " −1 234,5 ", "-1,234.5", "-1.234,5", "=\"-1234.5\"", "'-1'234.5"] {
            assert_eq!(super::normal_number(text), "-1234.5", "{text}");
        }
        assert_eq!(super::normal_number("1,2.5"), "1.2.5");
    }
}
