//! OAuth 2's flow with an authorization code, which GitHub and Google both follow.

use super::site::settings::Settings;
use super::{STATUS, http_error};
use crate::conversions::joined;
use crate::elements::entries_to_spread;
use crate::errors::failure;
use crate::{
    Error, Global, Key, Object, Operators, Result, Str, Value, encode_uri_component, fetch,
    stringify_json,
};

static ACCESS_TOKEN: Key = Key::new("access_token");
static DATA: Key = Key::new("data");
static ERROR: Key = Key::new("error");

/// A service to sign in with. Settings can replace its three addresses.
pub(super) struct Provider {
    /// What its settings start with.
    pub name: &'static str,
    pub authorize_url: &'static str,
    pub token_url: &'static str,
    pub user_url: &'static str,
    /// The result of this request's sign-in.
    pub latest: &'static Global<Value>,
}

impl Provider {
    pub(super) fn authorize_url(
        &self,
        scopes: &Value,
        options: &Value,
        state: &Value,
    ) -> Result<Str> {
        let scope = match scopes {
            Value::List(scopes) => joined(scopes, &" ".into()).into(),
            other => other.clone(),
        };
        let own = [
            ("client_id", self.required("client_id")?.into()),
            ("redirect_uri", self.setting("redirect_url").into()),
            ("response_type", "code".into()),
            ("scope", scope),
            ("state", stringify_json(state)?.into()),
        ];
        let url = self.address("authorize_url", self.authorize_url);
        let separator = if url.contains('?') { '&' } else { '?' };
        Ok(Str::from(url) + separator + form(own, options))
    }

    pub(super) fn exchange_code(&self, code: &Value, options: &Value) -> Result<Value> {
        let code = code.as_str().filter(|code| !code.is_empty());
        let own = [
            ("grant_type", "authorization_code".into()),
            ("code", code.ok_or_else(|| http_error(400, "the sign-in has no code"))?.into()),
            ("client_id", self.required("client_id")?.into()),
            ("client_secret", self.required("secret")?.into()),
            ("redirect_uri", self.setting("redirect_url").into()),
        ];
        let headers = headers("Content-Type", "application/x-www-form-urlencoded".into());
        let url = self.address("token_url", self.token_url);
        // GitHub reports a failure with the status 200, and Google with 400.
        let result = match fetch("post", &url, &form(own, options).into(), &headers, None) {
            Err(error) if is_refusal(&error) => error.value().get(&DATA)?,
            other => other?,
        };
        let entry = |key| result.as_object()?.own(key)?.as_str().cloned();
        match (entry(&ACCESS_TOKEN), entry(&ERROR).as_deref()) {
            (Some(_), _) => {
                self.latest.set(result.clone());
                Ok(result)
            }
            (None, Some("bad_verification_code" | "invalid_grant")) => {
                Err(http_error(401, "the sign-in's code is wrong or has expired"))
            }
            (None, reason) => Err(self.failed(reason.unwrap_or("it sent no access token"))),
        }
    }

    /// `source` is a token, the result of a sign-in, or `undefined` for this request's.
    pub(super) fn access_token(&self, source: &Value) -> Result<Str> {
        let source = source.clone().unless_null(self.latest.get());
        let token = source.as_object().map_or(Some(source.clone()), |map| map.own(&ACCESS_TOKEN));
        let token = token.as_ref().and_then(Value::as_str).cloned();
        token.ok_or_else(|| self.failed("there is no access token yet"))
    }

    pub(super) fn user_info(&self, source: &Value) -> Result<Value> {
        let headers = headers("Authorization", Str::from("Bearer ") + self.access_token(source)?);
        match fetch("get", &self.address("user_url", self.user_url), &Value::Null, &headers, None)?
        {
            profile @ Value::Object(_) => Ok(profile),
            _ => Err(self.failed("it sent no profile")),
        }
    }

    fn setting(&self, name: &str) -> Option<String> {
        Settings::get().text(&format!("{}_auth_{name}", self.name))
    }

    fn required(&self, name: &str) -> Result<String> {
        let missing =
            || self.failed(&format!("the setting `{}_auth_{name}` is missing", self.name));
        self.setting(name).ok_or_else(missing)
    }

    fn address(&self, name: &str, usual: &str) -> String {
        self.setting(name).unwrap_or_else(|| usual.to_owned())
    }

    fn failed(&self, reason: &str) -> Error {
        failure("SignInError", format_args!("cannot sign in with {}: {reason}", self.name))
    }
}

fn is_refusal(error: &Error) -> bool {
    let status = error.value().as_object().and_then(|map| map.own(&STATUS)?.as_number());
    status.is_some_and(|status| status == 400.0 || status == 401.0)
}

fn headers(name: &str, value: Str) -> Value {
    let entries =
        [("Accept", "application/json".into()), ("User-Agent", "wallaby".into()), (name, value)];
    Object::from_iter(entries.map(|(name, value)| (name.into(), value.into()))).into()
}

/// `a=1&b=2`, of those that have a value. The script's options replace our own.
fn form<const N: usize>(own: [(&str, Value); N], options: &Value) -> Str {
    let fields = Object::from_iter(own.map(|(name, value)| (name.into(), value)));
    for (name, value) in entries_to_spread(options) {
        fields.put_at(&name, value);
    }
    let encoded = |value: &Value| encode_uri_component(&value.to_text());
    let given = fields.own_entries().into_iter();
    let given = given.filter(|(_, value)| !matches!(value, Value::Null | Value::Blank));
    let pairs = given.map(|(name, value)| format!("{}={}", encoded(&name), encoded(&value)));
    Vec::from_iter(pairs).join("&").into()
}
