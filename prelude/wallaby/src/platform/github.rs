//! `ext.github`: the site's files, which the platform kept in a repository, and signing in.

#[cfg(feature = "sign-in")]
pub use self::sign_in::*;
use super::folder::Area;
use super::site::storage;
use crate::errors::expected;
use crate::{Buffer, Operand, Result, Str, Value};

/// The text of a file of the running app, or `undefined`.
#[doc(alias("ext.github.get_content", "ext.github.get_app_content"))]
pub fn get_content(path: &str) -> Result<Option<Str>> {
    storage::read(Area::App, path)
}

/// The text of a file that all apps share, or `undefined`.
#[doc(alias = "ext.github.get_global_content")]
pub fn get_global_content(path: &str) -> Result<Option<Str>> {
    storage::read(Area::Global, path)
}

/// Creates or replaces a file of the running app.
#[doc(alias("ext.github.save_text", "ext.github.save_app_text"))]
pub fn save_text(path: &str, text: impl Operand) -> Result {
    save(Area::App, path, &text.operand())
}

/// Creates or replaces a file that all apps share.
#[doc(alias = "ext.github.save_global_text")]
pub fn save_global_text(path: &str, text: impl Operand) -> Result {
    save(Area::Global, path, &text.operand())
}

/// Nothing else is converted: a file's data must not be replaced by the word `undefined`.
fn save(area: Area<'_>, path: &str, content: &Value) -> Result {
    match (content, content.as_native()) {
        (Value::Str(text), _) => storage::save(area, path, text.as_str().as_bytes()),
        (_, Some(Buffer(bytes))) => storage::save(area, path, bytes),
        _ => Err(expected("a string or a buffer", content)),
    }
}

#[cfg(feature = "sign-in")]
mod sign_in {
    use crate::platform::oauth::Provider;
    use crate::{Global, Operand, Result, Str, Value};

    static LATEST: Global<Value> = Global::new();
    static GITHUB: Provider = Provider {
        name: "github",
        authorize_url: "https://github.com/login/oauth/authorize",
        token_url: "https://github.com/login/oauth/access_token",
        user_url: "https://api.github.com/user",
        latest: &LATEST,
    };

    /// The address at which a visitor signs in. The options are added to its query.
    #[doc(alias = "ext.github.authorize_url")]
    pub fn authorize_url(scopes: impl Operand, options: impl Operand) -> Result<Str> {
        GITHUB.authorize_url(&scopes.operand(), &options.operand(), &Value::Null)
    }

    /// Exchanges the code that the visitor came back with for a map that has the access token.
    #[doc(alias("ext.github.handle_auth_result", "ext.github.get_auth_result"))]
    pub fn exchange_code(code: impl Operand, options: impl Operand) -> Result<Value> {
        GITHUB.exchange_code(&code.operand(), &options.operand())
    }

    /// The access token of this request's sign-in.
    #[doc(alias = "ext.github.get_access_token")]
    pub fn access_token() -> Result<Str> {
        GITHUB.access_token(&Value::Null)
    }

    /// The access token in the result of a sign-in.
    #[doc(alias = "ext.github.get_access_token")]
    pub fn access_token_of(result: impl Operand) -> Result<Str> {
        GITHUB.access_token(&result.operand())
    }

    /// The profile of the visitor who signed in during this request.
    #[doc(alias = "ext.github.get_user_info")]
    pub fn user_info() -> Result<Value> {
        GITHUB.user_info(&Value::Null)
    }

    /// The profile of an access token's owner.
    #[doc(alias = "ext.github.get_user_info")]
    pub fn user_info_of(token: impl Operand) -> Result<Value> {
        GITHUB.user_info(&token.operand())
    }
}
