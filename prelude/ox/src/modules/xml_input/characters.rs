//! The classes of characters in XML 1.0, section 2.3.

pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\r' | '\n')
}

pub(super) fn is_name_start(character: char) -> bool {
    character.is_ascii_alphabetic()
        || matches!(character, ':' | '_')
        || matches!(u32::from(character), 0xC0..=0xD6 | 0xD8..=0xF6 | 0xF8..=0x2FF | 0x370..=0x37D | 0x37F..=0x1FFF | 0x200C..=0x200D)
        || matches!(u32::from(character), 0x2070..=0x218F | 0x2C00..=0x2FEF | 0x3001..=0xD7FF | 0xF900..=0xFDCF | 0xFDF0..=0xFFFD)
        || matches!(u32::from(character), 0x1_0000..=0xE_FFFF)
}

pub(super) fn is_name_character(character: char) -> bool {
    is_name_start(character)
        || matches!(character, '-' | '.' | '0'..='9')
        || matches!(u32::from(character), 0xB7 | 0x300..=0x36F | 0x203F..=0x2040)
}
