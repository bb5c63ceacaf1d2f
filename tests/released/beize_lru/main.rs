//! An LRU cache over a doubly linked list, and a memo table.

use std::process::ExitCode;

use rustward_beize::*;

static MEMO: Global<Value> = Global::new();

static KEY: Key = Key::new("key");
static NEXT: Key = Key::new("next");
static PAD_RIGHT: Key = Key::new("padRight");
static PREV: Key = Key::new("prev");
static VALUE: Key = Key::new("value");

struct LruCache {
    capacity: f64,
    nodes: Value,
    size: Slot<f64>,
    head: Slot<Value>,
    tail: Slot<Value>,
    hits: Slot<f64>,
    misses: Slot<f64>,
}

trace!(LruCache: nodes, head, tail);

impl LruCache {
    /// Takes a node out of the list.
    fn unlink(&self, node: &Value) -> Result<()> {
        if !node.get(&PREV)?.is_null() {
            node.get(&PREV)?.set(&NEXT, node.get(&NEXT)?)?;
        } else {
            self.head.set(node.get(&NEXT)?);
        }
        if !node.get(&NEXT)?.is_null() {
            node.get(&NEXT)?.set(&PREV, node.get(&PREV)?)?;
        } else {
            self.tail.set(node.get(&PREV)?);
        }
        Ok(())
    }

    /// Makes a node the most recently used.
    fn push_front(&self, node: &Value) -> Result<()> {
        node.set(&PREV, Value::Null)?;
        node.set(&NEXT, self.head.get())?;
        if !self.head.get().is_null() {
            self.head.get().set(&PREV, node)?;
        }
        self.head.set(node.clone());
        if self.tail.get().is_null() {
            self.tail.set(node.clone());
        }
        Ok(())
    }

    fn get(&self, key: &Str) -> Result<Value> {
        let node = self.nodes.index(key)?;
        if node.is_null() {
            self.misses.set(self.misses.get() + 1.0);
            return Ok(Value::Null);
        }
        self.hits.set(self.hits.get() + 1.0);
        self.unlink(&node)?;
        self.push_front(&node)?;
        node.get(&VALUE)
    }

    fn put(&self, key: &Str, value: &Value) -> Result<()> {
        if self.size.get() == self.capacity {
            let oldest = self.tail.get();
            self.unlink(&oldest)?;
            object::delete_property(&self.nodes, oldest.get(&KEY)?)?;
            self.size.set(self.size.get() - 1.0);
        }
        let node = Value::from(
            Object::new()
                .with(&KEY, key)
                .with(&VALUE, value)
                .with(&PREV, Value::Null)
                .with(&NEXT, Value::Null),
        );
        self.nodes.set_index(key, &node)?;
        self.push_front(&node)?;
        self.size.set(self.size.get() + 1.0);
        Ok(())
    }

    fn keys(&self) -> Result<List> {
        let result: List = List::new();
        let mut node = self.head.get();
        while !node.is_null() {
            result.push(node.get(&KEY)?);
            node = node.get(&NEXT)?;
        }
        Ok(result)
    }
}

fn new_lru_cache(capacity: f64) -> Gc<LruCache> {
    Gc::new(LruCache {
        capacity,
        nodes: Object::new().into(),
        size: Slot::new(0.0),
        head: Slot::new(Value::Null),
        tail: Slot::new(Value::Null),
        hits: Slot::new(0.0),
        misses: Slot::new(0.0),
    })
}

/// Wraps a function of one argument in a cache.
fn cached(cache: &Gc<LruCache>, compute: &Closure<(Str,), Str>) -> Closure<(Str,), Value> {
    Closure::capturing(
        (cache.clone(), compute.clone()),
        |(cache, compute), (key,): (Str,)| -> Result<Value> {
            let mut value = cache.get(&key)?;
            if value.is_null() {
                value = compute.call((key.clone(),))?.into();
                cache.put(&key, &value)?;
            }
            Ok(value)
        },
    )
}

fn paths(rows: f64, cols: f64) -> Result<Value> {
    if rows == 0.0 || cols == 0.0 {
        return Ok(1.0.into());
    }
    let key = Str::from(format!("{},{}", decimal(rows), decimal(cols)));
    if MEMO.get().index(&key)?.is_null() {
        MEMO.get().set_index(&key, paths(rows - 1.0, cols)?.add(paths(rows, cols - 1.0)?)?)?;
    }
    MEMO.get().index(&key)
}

fn script() -> Result<()> {
    let pages = new_lru_cache(3.0);
    let render = cached(
        &pages,
        &Closure::new(|(path,): (Str,)| {
            Ok(Str::from(format!(
                "<h1>{}</h1>",
                path.substring(1.0, path.length())?.to_upper_case()
            )))
        }),
    );
    for path in List::from([
        Str::from("/home"),
        "/about".into(),
        "/home".into(),
        "/blog".into(),
        "/shop".into(),
        "/about".into(),
        "/blog".into(),
    ])
    .items()
    {
        print(
            render.call((path,))?.call_method(&PAD_RIGHT, &[16.0.into(), " ".into()])?.to_text()
                + pages.keys()?.join(" "),
        );
    }
    print(Str::from("hits {} misses {}").format(List::of([pages.hits.get(), pages.misses.get()]))?);

    // Lattice paths, with a memo table keyed by "row,col".
    MEMO.set(Object::new().into());
    print(Str::from("paths: ") + paths(16.0, 16.0)?.to_text());
    print(format!("memo entries: {}", decimal(object::keys(&MEMO.get())?.length())));
    Ok(())
}

fn main() -> ExitCode {
    run(script)
}
