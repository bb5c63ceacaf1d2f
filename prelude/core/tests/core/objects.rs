//! Objects against a list of pairs, and functions and globals.

use rustward_prelude::*;

use crate::{for_each_seed, script};

static KEYS: [Key; 6] = [
    Key::new("a"),
    Key::new("b"),
    Key::new(""),
    Key::new("seven77"),
    Key::new("eight888"),
    Key::new("a rather long name"),
];

#[test]
fn an_object_is_an_ordered_map_in_every_mode() {
    for_each_seed(300, |random| {
        let object = Object::new();
        let mut model: Vec<(Value, Value, u8)> = Vec::new();
        let kinds = random.u8(2..7);
        for step in 0..random.i64(..150) {
            let constant = &KEYS[random.usize(..KEYS.len())];
            let kind = random.u8(..kinds);
            let key = match kind {
                3 => Value::from(format!("key {}", random.u8(..30))),
                4 | 5 => Value::from(f64::from(random.u8(..4))),
                _ => constant.to_value(),
            };
            let place = model.iter().position(|entry| entry.0 == key);
            let mut flags = place.map_or(0, |place| model[place].2);
            match kind {
                0 => object.put(constant, step.into()),
                2 => {
                    flags = random.u8(..2);
                    object.define(constant, step.into(), flags);
                }
                5.. => {
                    assert_eq!(object.remove_at(&key), place.map(|place| model.remove(place).1));
                    continue;
                }
                _ => object.put_at(&key, step.into()),
            }
            match place {
                Some(place) => model[place] = (key, step.into(), flags),
                None => model.push((key, step.into(), flags)),
            }
            for key in &KEYS {
                let expected = model
                    .iter()
                    .find(|entry| entry.0 == key.to_value())
                    .map(|entry| entry.1.clone());
                assert_eq!(object.own(key), expected);
                assert_eq!(object.own_at(&key.to_value()), expected);
            }
        }
        let properties = object.shallow_copy().own_properties().into_iter();
        assert_eq!(
            properties
                .map(|(key, property)| (key, property.value, property.flags))
                .collect::<Vec<_>>(),
            model
        );
        Ok(())
    });
}

#[test]
fn the_later_of_two_equal_keys_in_a_literal_counts() {
    script(|| {
        let object =
            Object::from([(&KEYS[0], 1.into()), (&KEYS[1], 2.into()), (&KEYS[0], 3.into())]);
        assert_eq!(object.own_values(), [3.into(), 2.into()]);
        Ok(())
    });
}

#[test]
fn classes_are_searched_and_cannot_form_a_loop() {
    script(|| {
        let base = Object::from([(&KEYS[0], "inherited".into())]);
        let instance = Object::with_class(Object::with_class(base.clone()));
        assert_eq!(
            instance.lookup(&KEYS[0]).map(|property| property.value),
            Some("inherited".into())
        );
        assert!(!base.set_class(Some(instance)));
        Ok(())
    });
}

#[test]
fn functions_pad_their_arguments_and_keep_their_identity() {
    script(|| {
        let second = || Function::new(|[_, b]| Ok(b)).named("tools::second");
        assert_eq!(second().invoke(&Value::Null, &[1.into()])?, Value::Null);
        assert_eq!(second(), second());
        assert_eq!(second().name(), "second");
        Ok(())
    });
}

#[test]
fn a_global_belongs_to_one_thread_and_one_launch() {
    static TEXT: Global<Str> = Global::new();
    static LOADED: LoadFlag = LoadFlag::new();
    for _ in 0..2 {
        script(|| {
            assert!(LOADED.enter() && !LOADED.enter());
            TEXT.append("from the first thread");
            let other = spawn_thread(|| {
                TEXT.append("second");
                TEXT.get().to_string()
            });
            assert_eq!(other.unwrap().join().unwrap(), "second");
            assert_eq!(TEXT.get(), "from the first thread");
            Ok(())
        });
    }
}
