//! Cycles are freed, and nothing that can be reached is touched.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustward_prelude::*;

use crate::{for_each_seed, script};

static NEXT: Key = Key::new("next");

/// Counts, through its `Rc`, how many of its kind are alive.
struct Witness {
    _alive: Rc<()>,
}

trace!(Witness);

pub fn witness(alive: &Rc<()>) -> Value {
    Native::new(Witness { _alive: Rc::clone(alive) }).into()
}

#[derive(Default)]
struct Node {
    next: Slot<Option<Gc<Node>>>,
    extra: Slot<Value>,
}

trace!(Node: next, extra);

fn make_cycles(alive: &Rc<()>) {
    let list = List::from([witness(alive)]);
    list.push(list.clone().into());

    let node = Gc::new(Node { next: Slot::new(None), extra: Slot::new(witness(alive)) });
    node.next.set(Some(node.clone()));

    let object = Object::new();
    let method =
        Function::capturing((object.clone(), witness(alive)), |(object, _), []| Ok(object.into()));
    object.put(&NEXT, method.into());

    let recursive: Shared<Closure<(i64,), i64>> = Shared::default();
    recursive.set(Closure::capturing((recursive.clone(), witness(alive)), |(own, _), (n,)| {
        own.get().call((n,))
    }));
}

#[test]
fn allocation_alone_keeps_cyclic_garbage_bounded() {
    let alive = Rc::new(());
    script(|| {
        for _ in 0..50_000 {
            make_cycles(&alive);
            assert!(Rc::strong_count(&alive) < 25_000);
        }
        Ok(())
    });
    assert_eq!(Rc::strong_count(&alive), 1);
}

#[cfg(not(feature = "system-allocator"))]
#[test]
fn few_cycles_that_hold_much_are_collected_too() {
    let alive = Rc::new(());
    script(|| {
        for _ in 0..200 {
            let list = List::from([witness(&alive), "x".repeat(1 << 20).into()]);
            list.push(list.clone().into());
            assert!(Rc::strong_count(&alive) < 20);
        }
        Ok(())
    });
}

#[test]
fn a_deep_chain_is_dropped_on_a_small_stack() {
    let alive = Rc::new(());
    let chain = (0..300_000).fold(witness(&alive), |inner, _| List::from([inner]).into());
    drop(chain);
    assert_eq!(Rc::strong_count(&alive), 1);
    script(|| Ok(()));
}

#[test]
fn exactly_the_unreachable_part_of_a_random_graph_is_freed() {
    for_each_seed(200, |random| {
        let size = random.usize(1..40);
        let alive: Vec<Rc<()>> = (0..size).map(|_| Rc::new(())).collect();
        let nodes: Vec<List> = alive.iter().map(|alive| List::from([witness(alive)])).collect();
        let edges: Vec<_> = (0..random.usize(..size * 2))
            .map(|_| (random.usize(..size), random.usize(..size)))
            .collect();
        for &(from, to) in &edges {
            let target = Value::from(&nodes[to]);
            nodes[from].push(match random.u8(..4) {
                0 => target,
                1 => Object::from([(&NEXT, target)]).into(),
                2 => Function::capturing((target,), |_, []| Ok(Value::Null)).into(),
                _ => Native::new(Node { next: Slot::new(None), extra: Slot::new(target) }).into(),
            });
        }
        let mut reachable: BTreeSet<usize> =
            (0..random.usize(..3)).map(|_| random.usize(..size)).collect();
        let _roots: Vec<List> = reachable.iter().map(|&index| nodes[index].clone()).collect();
        drop(nodes);
        collect_cycles();
        for _ in 0..size {
            let targets: Vec<_> = edges
                .iter()
                .filter(|edge| reachable.contains(&edge.0))
                .map(|edge| edge.1)
                .collect();
            reachable.extend(targets);
        }
        assert_eq!(
            (0..size).filter(|&index| Rc::strong_count(&alive[index]) > 1).collect::<BTreeSet<_>>(),
            reachable
        );
        Ok(())
    });
}

#[test]
fn the_handles_are_small() {
    assert_eq!(size_of::<Value>(), 16);
    assert_eq!(size_of::<Result<Value>>(), 16);
    assert_eq!(size_of::<Option<Str>>(), size_of::<usize>());
    assert_eq!(size_of::<Result>(), size_of::<usize>());
}
