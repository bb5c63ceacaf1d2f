//! Reading and writing JSON.

use rustward_prelude::json::{Plain, Reader, write};
use rustward_prelude::*;

use crate::{for_each_seed, script};

#[test]
fn text_survives_a_round_trip() {
    script(|| {
        let text = r#"{"z":[1,-2.5,1e+21,true,null,[],{}],"a":"é\n\"\\\u0001😀\ud800"}"#;
        assert_eq!(write(&Reader::default().read(text).unwrap(), "", &Plain)?, text);
        let value = Reader::default().read(r#" {"a" : ["\ud83d\ude00"], "b": {}} "#).unwrap();
        assert_eq!(write(&value, " ", &Plain)?, "{\n \"a\": [\n  \"😀\"\n ],\n \"b\": {}\n}");
        Ok(())
    });
}

#[test]
fn malformed_text_is_refused() {
    for text in [
        "",
        "[1,]",
        "{a:1}",
        "01",
        "1.",
        "-",
        "\"\\x\"",
        "\"\n\"",
        "[1 2]",
        "nul",
        "{\"a\"}",
        "\"\\u12é\"",
    ] {
        assert!(Reader::default().read(text).is_err(), "{text}");
    }
}

#[test]
fn a_cycle_is_an_error() {
    script(|| {
        let list: List = List::new();
        list.push(list.clone().into());
        assert!(write(&list.into(), "", &Plain).is_err());
        Ok(())
    });
}

#[test]
fn whatever_is_accepted_is_written_stably() {
    const TOKENS: [&str; 16] =
        ["[", "]", "{", "}", ",", ":", "\"", "\\", "u", "d800", "1", "-", ".", "e", "é", "null"];
    for_each_seed(3000, |random| {
        let text: String = (0..random.usize(..8)).map(|_| TOKENS[random.usize(..16)]).collect();
        let reader = Reader { null: Value::Blank, integers: false };
        if let Ok(value) = reader.read(&text) {
            let written = write(&value, "", &Plain)?;
            assert_eq!(write(&reader.read(&written).unwrap(), "", &Plain)?, written);
        }
        Ok(())
    });
}
