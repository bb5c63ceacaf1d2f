//! `Proxy`: an object that hands every access to the functions of another.

use crate::internal::*;
use crate::objects::property::get_existing;

static GET: Key = Key::new("get");
static SET: Key = Key::new("set");
static HAS: Key = Key::new("has");
static REMOVE: Key = Key::new("del");
static KEYS: Key = Key::new("keys");
static CALL: Key = Key::new("call");

pub(crate) struct Proxy {
    handlers: Value,
    /// The `this` of the handlers.
    target: Value,
}

trace!(Proxy: handlers, target);

impl Proxy {
    pub(crate) fn object(handlers: Value, target: Value) -> Value {
        let proxy = Object::new();
        proxy.set_payload(Native::new(Self { handlers, target }));
        proxy.into()
    }

    fn handle(&self, handler: &Key, arguments: &[Value]) -> Result<Value> {
        get_existing(&self.handlers, handler)?.call_with(&self.target, arguments)
    }

    pub(crate) fn get(&self, key: &Value) -> Result<Value> {
        self.handle(&GET, std::slice::from_ref(key))
    }

    pub(crate) fn lookup(&self, key: &Value) -> Result<Value> {
        self.handle(&HAS, std::slice::from_ref(key))
    }

    pub(crate) fn set(&self, key: &Value, value: Value) -> Result<()> {
        self.handle(&SET, &[key.clone(), value]).map(drop)
    }

    pub(crate) fn remove(&self, key: &Value) -> Result<()> {
        self.handle(&REMOVE, std::slice::from_ref(key)).map(drop)
    }

    pub(crate) fn keys(&self) -> Result<Value> {
        self.handle(&KEYS, &[])
    }

    /// This handler alone gets the handlers as its `this`, and the call's as its first argument.
    pub(crate) fn call(&self, this: &Value, arguments: &[Value]) -> Result<Value> {
        let arguments = [std::slice::from_ref(this), arguments].concat();
        get_existing(&self.handlers, &CALL)?.call_with(&self.handlers, &arguments)
    }
}
