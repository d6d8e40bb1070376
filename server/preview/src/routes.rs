//! The HTTP side.

use std::convert::Infallible;
use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::{Query, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header};
use axum::response::sse::{Event, KeepAlive, Sse};
use axum::response::{IntoResponse, Redirect, Response};
use axum::serve::ListenerExt;
use markup::FileId;
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::sync::mpsc;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;

use crate::position::{self, Click, Scroll};
use crate::shared::{self, Shared};
use crate::{guard, tab};

const SCRIPT: &str = "text/javascript; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";

/// The page's own files: name, type and text.
const ASSETS: &[(&str, &str, &str)] = &[
    ("", "text/html; charset=utf-8", include_str!("../page/index.html")),
    ("book.css", CSS, render::STYLE),
    ("live.css", CSS, include_str!("../page/live.css")),
    ("main.js", SCRIPT, include_str!("../page/main.js")),
    ("blocks.js", SCRIPT, include_str!("../page/blocks.js")),
    ("find.js", SCRIPT, include_str!("../page/find.js")),
    ("host.js", SCRIPT, include_str!("../page/host.js")),
    ("search.js", SCRIPT, include_str!("../page/search.js")),
    ("search-box.js", SCRIPT, render::SEARCH_SCRIPT),
    ("scroll.js", SCRIPT, include_str!("../page/scroll.js")),
    ("morph.js", SCRIPT, include_str!("../page/morph.js")),
    ("view.js", SCRIPT, include_str!("../page/view.js")),
];

pub(crate) async fn serve(listener: TcpListener, shared: Arc<Shared>) {
    // Without this, a small patch waits for the acknowledgement of the one before.
    let listener = listener.tap_io(|stream| _ = stream.set_nodelay(true));
    // It retries after a failed accept, and so never returns.
    _ = axum::serve(listener, axum::Router::new().fallback(respond).with_state(shared)).await;
}

async fn respond(
    State(shared): State<Arc<Shared>>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Response {
    let (options, stopped) = {
        let state = shared.state.borrow();
        (state.options.clone(), state.stopped)
    };
    let segments = if stopped { None } else { guard::after_token(uri.path(), &shared.token) };
    let mut response = match (guard::check_headers(&headers, &options), segments.as_deref()) {
        (Err(refusal), _) => (StatusCode::FORBIDDEN, refusal.message()).into_response(),
        (_, None) => {
            (StatusCode::FORBIDDEN, "The address lacks this preview's token.").into_response()
        }
        (_, Some(["jump"])) if method == Method::POST => jump(shared, &body).await.into_response(),
        (_, Some(["scroll"])) if method == Method::POST => {
            scroll(shared, &body).await.into_response()
        }
        (_, Some(_)) if method != Method::GET && method != Method::HEAD => {
            StatusCode::METHOD_NOT_ALLOWED.into_response()
        }
        (_, Some(segments)) => get(shared, segments, &uri).await,
    };
    let policy = if segments.as_deref() == Some(&[""]) {
        guard::page_policy(&options)
    } else {
        guard::FILE_POLICY.to_owned()
    };
    let headers = response.headers_mut();
    headers.extend(
        HeaderValue::from_str(&policy).map(|policy| (header::CONTENT_SECURITY_POLICY, policy)),
    );
    headers.insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    // The address holds the token.
    // With `no-referrer`, the page's own POST would have the origin `null`.
    headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("same-origin"));
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    response
}

async fn get(shared: Arc<Shared>, segments: &[&str], uri: &Uri) -> Response {
    match segments {
        [] => {
            let query = uri.query().map(|query| format!("?{query}")).unwrap_or_default();
            Redirect::temporary(&format!("{}/{query}", shared.token)).into_response()
        }
        ["events"] => events(shared, uri).into_response(),
        ["entries"] => search_entries(&shared).await.into_response(),
        ["files", number, _version, _name] => match number.parse() {
            Ok(number) => file(&shared, FileId(number)).await.into_response(),
            Err(_) => StatusCode::NOT_FOUND.into_response(),
        },
        _ => match ASSETS.iter().find(|(name, ..)| segments == [*name]) {
            Some(&(_, kind, text)) => ([(header::CONTENT_TYPE, kind)], text).into_response(),
            None => StatusCode::NOT_FOUND.into_response(),
        },
    }
}

fn events(shared: Arc<Shared>, uri: &Uri) -> Result<impl IntoResponse + use<>, StatusCode> {
    let Query(request) = Query::try_from_uri(uri).map_err(|_| StatusCode::BAD_REQUEST)?;
    // With room for one, a slow page gets fewer patches, not a queue of old ones.
    let (sender, receiver) = mpsc::channel(1);
    let runtime = tokio::runtime::Handle::current();
    shared::spawn(move || runtime.block_on(tab::run(&shared, request, sender)))
        .map_err(|_| StatusCode::SERVICE_UNAVAILABLE)?;
    let events = ReceiverStream::new(receiver)
        .map(|json: String| Ok::<_, Infallible>(Event::default().data(json)));
    // A proxy that compresses the stream, as code-server's does, would hold the events back too.
    let headers = [("x-accel-buffering", "no"), ("cache-control", "no-store, no-transform")];
    Ok((headers, Sse::new(events).keep_alive(KeepAlive::default())))
}

async fn search_entries(shared: &Shared) -> Result<impl IntoResponse + use<>, StatusCode> {
    let book = shared.state.borrow().book.clone().ok_or(StatusCode::NOT_FOUND)?;
    let work = move || {
        let entries = render::search_entries(&book).into_iter().map(|entry| {
            let address = format!("#{}", entry.anchor);
            json!({ "address": address, "title": entry.title, "text": entry.text })
        });
        Value::from_iter(entries).to_string()
    };
    let entries = shared::compute(work).await.ok_or(StatusCode::SERVICE_UNAVAILABLE)?;
    Ok(([(header::CONTENT_TYPE, "application/json")], entries))
}

async fn file(shared: &Shared, file: FileId) -> Result<impl IntoResponse + use<>, StatusCode> {
    if !shared.is_offered(file) {
        return Err(StatusCode::NOT_FOUND);
    }
    let book = shared.state.borrow().book.clone().ok_or(StatusCode::NOT_FOUND)?;
    let path = book.path(file);
    let is_css = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("css"));
    let kind = render::media_type(&path).or(is_css.then_some(CSS)).ok_or(StatusCode::NOT_FOUND)?;
    let read = tokio::task::spawn_blocking(move || book.read_bytes(file)).await;
    let bytes = read.ok().and_then(Result::ok).ok_or(StatusCode::NOT_FOUND)?;
    let headers = [
        (header::CONTENT_TYPE, kind),
        (header::CACHE_CONTROL, "private, max-age=86400, immutable"),
    ];
    Ok((headers, bytes))
}

async fn jump(shared: Arc<Shared>, body: &[u8]) -> Result<StatusCode, StatusCode> {
    let click: Click = serde_json::from_slice(body).map_err(|_| StatusCode::BAD_REQUEST)?;
    let work = move || {
        let (source, offset) = position::source_of_click(&shared, &click)?;
        (shared.on_jump)(source, offset);
        Some(StatusCode::NO_CONTENT)
    };
    shared::compute(work).await.flatten().ok_or(StatusCode::NOT_FOUND)
}

async fn scroll(shared: Arc<Shared>, body: &[u8]) -> Result<StatusCode, StatusCode> {
    let scroll: Scroll = serde_json::from_slice(body).map_err(|_| StatusCode::BAD_REQUEST)?;
    let on_scroll = shared.state.borrow().on_scroll.clone();
    if let Some(on_scroll) = on_scroll
        && let Some(Some((source, offset))) =
            shared::compute(move || position::source_of_scroll(&shared, &scroll)).await
    {
        on_scroll(source, offset);
    }
    Ok(StatusCode::NO_CONTENT)
}
