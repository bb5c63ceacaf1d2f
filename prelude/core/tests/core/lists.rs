//! Lists that change while they are in use, and sorting.

use std::cmp::Ordering;

use rustward_prelude::*;

use crate::{for_each_seed, script};

#[test]
fn views_keep_what_they_saw_whatever_happens_to_the_list() {
    for_each_seed(100, |random| {
        let (list, mut model) = (List::<Str>::new(), Vec::new());
        let mut views = Vec::new();
        for step in 0..100 {
            let item = Str::of(format_args!("a string on the heap {step}"));
            let index = random.usize(..12);
            match random.u8(..7) {
                0 | 1 => {
                    list.push(item.clone());
                    model.push(item);
                }
                2 => assert_eq!(list.take_last(), model.pop()),
                3 => assert_eq!(
                    list.put(index, item.clone()),
                    model.get_mut(index).map(|old| *old = item).is_some()
                ),
                4 => {
                    list.resize_to(index, item.clone())?;
                    model.resize(index, item);
                }
                5 => views.push((list.view(), model.clone())),
                _ => views.truncate(index / 4),
            }
            assert_eq!(list.at(index), model.get(index).cloned());
            assert_eq!(list.items().collect::<Vec<_>>(), model);
            assert!(views.iter().all(|(view, seen)| **view == **seen));
        }
        Ok(())
    });
}

#[test]
fn an_absurd_size_is_an_error() {
    script(|| {
        assert!(List::repeated(0.0, 1 << 40).is_err());
        assert!(List::repeated((), usize::MAX).is_err());
        Ok(())
    });
}

#[test]
fn sorting_is_stable_and_survives_any_comparison() {
    for_each_seed(200, |random| {
        let mut items: Vec<_> =
            (0..random.usize(..100)).map(|index| (random.u8(..10), index)).collect();
        let mut expected = items.clone();
        expected.sort();
        try_sort(&mut items, |a, b| Ok(a.0.cmp(&b.0)))?;
        assert_eq!(items, expected);

        assert_eq!(try_sort(&mut items, |_, _| Err(Error::new("no"))).is_err(), items.len() > 1);
        try_sort(&mut items, |_, _| {
            Ok(if random.bool() { Ordering::Less } else { Ordering::Greater })
        })?;
        items.sort();
        assert_eq!(items, expected);
        Ok(())
    });
}
