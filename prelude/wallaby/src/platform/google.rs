//! `ext.google`: signing in.

use super::oauth::Provider;
use crate::{Global, Operand, Result, Str, Value};

static LATEST: Global<Value> = Global::new();
static GOOGLE: Provider = Provider {
    name: "google",
    authorize_url: "https://accounts.google.com/o/oauth2/v2/auth",
    token_url: "https://oauth2.googleapis.com/token",
    user_url: "https://www.googleapis.com/oauth2/v2/userinfo",
    latest: &LATEST,
};

/// The address at which a visitor signs in. The options are added to its query.
#[doc(alias = "ext.google.authorize_url")]
pub fn authorize_url(scopes: impl Operand, options: impl Operand) -> Result<Str> {
    GOOGLE.authorize_url(&scopes.operand(), &options.operand(), &Value::Null)
}

/// The same, with a value that comes back as JSON in the parameter `state`.
#[doc(alias = "ext.google.authorize_url")]
pub fn authorize_url_with_state(
    scopes: impl Operand,
    options: impl Operand,
    state: impl Operand,
) -> Result<Str> {
    GOOGLE.authorize_url(&scopes.operand(), &options.operand(), &state.operand())
}

/// Exchanges the code that the visitor came back with for a map that has the access token.
#[doc(alias("ext.google.handle_auth_result", "ext.google.get_auth_result"))]
pub fn exchange_code(code: impl Operand, options: impl Operand) -> Result<Value> {
    GOOGLE.exchange_code(&code.operand(), &options.operand())
}

/// The access token of this request's sign-in.
#[doc(alias = "ext.google.get_access_token")]
pub fn access_token() -> Result<Str> {
    GOOGLE.access_token(&Value::Null)
}

/// The access token in the result of a sign-in.
#[doc(alias = "ext.google.get_access_token")]
pub fn access_token_of(result: impl Operand) -> Result<Str> {
    GOOGLE.access_token(&result.operand())
}

/// What [`user_info_of`] takes. A client needs nothing but its token, and has no options.
#[doc(alias = "ext.google.new_client")]
pub fn new_client(token: impl Operand, _options: impl Operand) -> Result<Str> {
    GOOGLE.access_token(&token.operand())
}

/// The profile of the visitor who signed in during this request.
#[doc(alias = "ext.google.get_user_info")]
pub fn user_info() -> Result<Value> {
    GOOGLE.user_info(&Value::Null)
}

/// The profile of a client's user.
#[doc(alias = "ext.google.get_user_info")]
pub fn user_info_of(client: impl Operand) -> Result<Value> {
    GOOGLE.user_info(&client.operand())
}
