//! What each address does. Nothing here sends back what a participant has stored.

use std::sync::Arc;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::extract::{FromRequestParts, State};
use axum::http::header::{
    AUTHORIZATION, CACHE_CONTROL, CONTENT_TYPE, REFERRER_POLICY, X_CONTENT_TYPE_OPTIONS,
};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Uri};
use axum::middleware::map_response;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post, put};
use rescue_platform::json;
use rescue_study::Participant;
use rescue_study::protocol::link::Parameters;
use rescue_study::protocol::{Study, Trial};
use serde::Serialize;
use tokio::sync::Semaphore;

use super::collection::{Collection, Member, participant_with};
use super::limits::{ENROLMENT_BYTES, PARAMETER_CHARACTERS, UPLOAD_BYTES, cave_makers};
use super::memory::Memory;
use super::refusal::Refusal;
use super::site::{INDEX, Site};

/// A secret has at least this many characters. The page's have 128 random bits.
const LEAST_SECRET: usize = 32;

type Answer = Result<Response, Refusal>;

/// What every route shares.
struct Shared {
    site: Site,
    /// The study as the page receives it. It lacks the completion address, which comes only with the last
    /// receipt.
    study: Bytes,
    collection: Arc<Collection>,
    memory: Memory,
    /// A permit for each thread that may be making a cave.
    makers: Arc<Semaphore>,
    warn: fn(&str),
}

pub(crate) fn router(site: Site, collection: Arc<Collection>, warn: fn(&str)) -> Router {
    let addresses = collection.study.addresses.public();
    let public = Study { addresses, ..Study::clone(&collection.study) };
    let shared = Shared {
        site,
        study: json::to_text(&public, 0).into(),
        collection,
        memory: Memory::new(),
        makers: Semaphore::new(cave_makers()).into(),
        warn,
    };
    Router::new()
        .route("/api/study", get(study))
        .route("/api/participant", put(enrol).delete(withdraw))
        .route("/api/log", post(store_log))
        .route("/api/journal", post(store_journal))
        .method_not_allowed_fallback(async || Refusal::Method)
        .fallback(get(site_file).fallback(async || Refusal::Method))
        .layer(map_response(add_usual_headers))
        .with_state(Arc::new(shared))
}

async fn add_usual_headers(mut response: Response) -> Response {
    let headers = response.headers_mut();
    headers.entry(CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    // The page's address holds the recruiter's ID of the participant.
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("no-referrer"));
    response
}

fn json_response(text: Bytes) -> Response {
    ([(CONTENT_TYPE, "application/json")], text).into_response()
}

/// The participant whose secret a request carries.
struct Sender(Participant);

impl<S: Sync> FromRequestParts<S> for Sender {
    type Rejection = Refusal;

    async fn from_request_parts(request: &mut Parts, _: &S) -> Result<Self, Refusal> {
        let header = request.headers.get(AUTHORIZATION);
        let secret = header.and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
        let secret = secret.filter(|secret| secret.len() >= LEAST_SECRET);
        secret.map(participant_with).map(Self).ok_or(Refusal::Stranger)
    }
}

async fn site_file(shared: State<Arc<Shared>>, address: Uri) -> Answer {
    let name = match address.path().trim_start_matches('/') {
        "" => INDEX,
        name => name,
    };
    let file = shared.site.get(name).ok_or(Refusal::NotFound)?;
    let kind = mime_guess::from_path(name).first_or_octet_stream();
    // The site's one folder is named for its contents.
    let cache = if name.contains('/') { "max-age=31536000, immutable" } else { "no-cache" };
    Ok(([(CONTENT_TYPE, kind.as_ref()), (CACHE_CONTROL, cache)], file).into_response())
}

async fn study(shared: State<Arc<Shared>>) -> Response {
    json_response(shared.study.clone())
}

async fn enrol(shared: State<Arc<Shared>>, Sender(participant): Sender, body: Body) -> Answer {
    let body = shared.memory.receive(body, ENROLMENT_BYTES).await?;
    let mut parameters: Parameters = json::from_text(&String::from_utf8_lossy(&body.bytes))
        .map_err(|cause| Refusal::Malformed(format!("has no parameters: {cause}")))?;
    parameters.retain(|name, _| shared.collection.study.parameters.contains(name));
    if parameters.values().any(|value| value.chars().count() > PARAMETER_CHARACTERS) {
        return Err(Refusal::Malformed(format!(
            "has a parameter of more than {PARAMETER_CHARACTERS} characters"
        )));
    }
    shared.on_disk(move |collection| collection.enrol(participant, parameters)).await
}

async fn withdraw(shared: State<Arc<Shared>>, Sender(participant): Sender) -> Answer {
    shared.on_disk(move |collection| Ok(collection.withdraw(&participant)?)).await
}

async fn store_log(shared: State<Arc<Shared>>, Sender(participant): Sender, body: Body) -> Answer {
    shared.store(participant, body, false).await
}

async fn store_journal(
    shared: State<Arc<Shared>>,
    Sender(participant): Sender,
    body: Body,
) -> Answer {
    shared.store(participant, body, true).await
}

impl Shared {
    async fn store(&self, participant: Participant, body: Body, is_journal: bool) -> Answer {
        let Some(member) = self.collection.member(&participant) else {
            return self
                .on_disk(move |collection| Err::<(), _>(collection.refusal_of(&participant)))
                .await;
        };
        if !member.may_upload() {
            return Err(Refusal::TooOften);
        }
        let body = Arc::new(self.memory.receive(body, UPLOAD_BYTES).await?);
        let store = || {
            let member = member.clone();
            let body = body.clone();
            self.on_disk(move |collection| collection.store(&member, &body.bytes, is_journal))
        };
        match store().await {
            Err(Refusal::CaveNotMade(trial)) => self.make_cave(member.clone(), *trial).await?,
            stored => return stored,
        };
        store().await
    }

    /// Runs blocking work on a thread. Once begun, the work goes on even if its client has given up.
    async fn make_cave(&self, member: Arc<Member>, trial: Trial) -> Answer {
        let mut unsaved = member.caves.clone().lock_owned().await;
        let permit = self.makers.clone().acquire_owned().await;
        self.on_disk(move |collection| {
            let _held = permit;
            collection.make_cave(&member, &trial, &mut unsaved)
        })
        .await
    }

    async fn on_disk<T: Serialize>(
        &self,
        work: impl FnOnce(&Collection) -> Result<T, Refusal> + Send + 'static,
    ) -> Answer {
        let collection = self.collection.clone();
        let task = tokio::task::spawn_blocking(move || {
            work(&collection).map(|result| json::to_text(&result, 0))
        });
        let result = task.await.map_err(|_| Refusal::Busy)?;
        if let Err(Refusal::Disk(error)) = &result {
            (self.warn)(&error.to_string());
        }
        Ok(json_response(result?.into()))
    }
}
