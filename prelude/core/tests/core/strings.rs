//! Strings against vectors of bytes and of UTF-16 units.

use rustward_prelude::*;

use crate::for_each_seed;

const PIECES: [&str; 7] = ["", "a", "é", "€", "😀", "seven77", "more than a word can hold"];

#[test]
fn appending_never_changes_a_clone() {
    for_each_seed(500, |random| {
        let (mut text, mut model) = (Str::new(), Vec::new());
        let mut clones = Vec::new();
        for _ in 0..random.usize(..20) {
            let piece = PIECES[random.usize(..PIECES.len())];
            let (head, tail) = piece.as_bytes().split_at(random.usize(..=piece.len()));
            match random.u8(..4) {
                0 => text += piece,
                1 => text += Str::from(piece),
                2 => text = text + Str::from_bytes(head) + Str::from_bytes(tail),
                _ => {
                    text.push_bytes(head);
                    model.extend(head);
                    clones.push((text.clone(), model.clone()));
                    text += shown(piece);
                }
            }
            model.extend(piece.bytes());
            assert_eq!(text, Str::from_bytes(&model));
            assert_eq!(text.cached_hash(), Str::from_bytes(&model).cached_hash());
            assert_eq!(text.as_str(), String::from_utf8_lossy(&model));
            assert_eq!(
                (text.is_ascii(), text.is_utf8()),
                (model.is_ascii(), str::from_utf8(&model).is_ok())
            );
        }
        assert!(clones.iter().all(|(clone, bytes)| clone.as_bytes() == bytes));
        Ok(())
    });
}

#[test]
fn positions_agree_with_decoding_from_the_start() {
    for_each_seed(300, |random| {
        let model: String = (0..random.usize(..12)).map(|_| PIECES[random.usize(..6)]).collect();
        let (units, characters): (Vec<u16>, Vec<char>) =
            (model.encode_utf16().collect(), model.chars().collect());
        let text = Str::from(&model);
        assert_eq!((utf16::length(&text), chars::length(&text)), (units.len(), characters.len()));
        for _ in 0..20 {
            let (start, end) = (random.usize(..units.len() + 3), random.usize(..units.len() + 3));
            assert_eq!(utf16::at(&text, start), units.get(start).copied());
            assert_eq!(chars::at(&text, start), characters.get(start).copied());
            assert_eq!(
                chars::slice(&text, start, end),
                characters.iter().take(end).skip(start).copied().collect::<Str>()
            );
            let slice = utf16::slice(&text, start, end);
            let expected: Vec<u16> = units.iter().take(end).skip(start).copied().collect();
            assert_eq!(utf16::units(&slice).collect::<Vec<_>>(), expected);
            assert_eq!(slice.as_str(), String::from_utf16_lossy(&expected));
            assert_eq!(
                utf16::slice(&text, 0, start) + utf16::slice(&text, start, usize::MAX),
                text
            );
        }
        Ok(())
    });
}
