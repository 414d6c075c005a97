//! What each address does. Nothing here sends back what a participant has stored.

use std::sync::Arc;

use http_body_util::{BodyExt, Full};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{
    AUTHORIZATION, CACHE_CONTROL, CONTENT_TYPE, HeaderValue, REFERRER_POLICY, RETRY_AFTER,
    WWW_AUTHENTICATE, X_CONTENT_TYPE_OPTIONS,
};
use hyper::{Method, Request, Response, StatusCode};
use rescue_platform::json;
use rescue_study::Participant;
use rescue_study::protocol::link::Parameters;
use rescue_study::protocol::{Study, Trial};
use serde::Serialize;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::collection::{Collection, Member, participant_with};
use super::limits::{
    BODY_TIME, ENROLMENT_BYTES, MEMORY_BYTES, PARAMETER_CHARACTERS, UPLOAD_BYTES, cave_makers,
};
use super::refusal::Refusal;
use super::site::{INDEX, Site};

/// A secret has at least this many characters. The page's have 128 random bits.
const LEAST_SECRET: usize = 32;

type Reply = Response<Full<Bytes>>;

pub(super) struct Routes {
    site: Site,
    /// As the page gets it. The completion address comes only with the last receipt.
    study: Bytes,
    pub collection: Arc<Collection>,
    /// A permit for each byte of memory that uploads may take.
    memory: Arc<Semaphore>,
    /// A permit for each thread that may be making a cave.
    makers: Arc<Semaphore>,
    warn: fn(&str),
}

/// A request's body, and its share of the memory.
struct Received {
    bytes: Vec<u8>,
    share: OwnedSemaphorePermit,
}

fn reply(kind: &str, cache: &'static str, body: Bytes) -> Reply {
    let mut reply = Response::new(Full::new(body));
    let headers = reply.headers_mut();
    headers.extend(HeaderValue::from_str(kind).map(|kind| (CONTENT_TYPE, kind)));
    headers.insert(CACHE_CONTROL, HeaderValue::from_static(cache));
    headers.insert(X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    // The page's address holds the recruiter's ID of the participant.
    headers.insert(REFERRER_POLICY, HeaderValue::from_static("no-referrer"));
    reply
}

fn sender(request: &Request<Incoming>) -> Result<Participant, Refusal> {
    let secret = request
        .headers()
        .get(AUTHORIZATION)
        .and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
    secret
        .filter(|secret| secret.len() >= LEAST_SECRET)
        .map(participant_with)
        .ok_or(Refusal::Stranger)
}

impl Routes {
    pub fn new(site: Site, collection: Collection, warn: fn(&str)) -> Self {
        let addresses = collection.study.addresses.public();
        let public = Study { addresses, ..Study::clone(&collection.study) };
        let memory = Semaphore::new(MEMORY_BYTES).into();
        Self {
            site,
            study: json::to_text(&public, 0).into(),
            collection: collection.into(),
            memory,
            makers: Semaphore::new(cave_makers()).into(),
            warn,
        }
    }

    pub async fn answer(&self, request: Request<Incoming>) -> Reply {
        self.route(request).await.unwrap_or_else(|refusal| {
            if let Refusal::Disk(error) = &refusal {
                (self.warn)(&error.to_string());
            }
            let mut reply =
                reply("text/plain; charset=utf-8", "no-store", format!("{refusal}\n").into());
            *reply.status_mut() = refusal.status();
            if [StatusCode::TOO_MANY_REQUESTS, StatusCode::SERVICE_UNAVAILABLE]
                .contains(&refusal.status())
            {
                reply.headers_mut().insert(RETRY_AFTER, HeaderValue::from_static("1"));
            } else if matches!(refusal, Refusal::Withdrawn) {
                let reason = r#"Bearer error="invalid_token", error_description="withdrawn""#;
                reply.headers_mut().insert(WWW_AUTHENTICATE, HeaderValue::from_static(reason));
            }
            reply
        })
    }

    async fn route(&self, request: Request<Incoming>) -> Result<Reply, Refusal> {
        let path = request.uri().path().trim_start_matches('/').to_owned();
        match (request.method(), path.as_str()) {
            (&Method::GET, "api/study") => {
                Ok(reply("application/json", "no-store", self.study.clone()))
            }
            (&Method::PUT, "api/participant") => self.enrol(request).await,
            (&Method::DELETE, "api/participant") => {
                let participant = sender(&request)?;
                self.on_disk(move |collection| Ok(collection.withdraw(&participant)?)).await
            }
            (&Method::POST, "api/log") => self.store(request, false).await,
            (&Method::POST, "api/journal") => self.store(request, true).await,
            (&Method::GET | &Method::HEAD, name) => {
                let name = if name.is_empty() { INDEX } else { name };
                let kind = mime_guess::from_path(name).first_or_octet_stream();
                // The site's one folder is named for its contents.
                let cache =
                    if name.contains('/') { "max-age=31536000, immutable" } else { "no-cache" };
                Ok(reply(kind.as_ref(), cache, self.site.get(name).ok_or(Refusal::NotFound)?))
            }
            _ => Err(Refusal::Method),
        }
    }

    async fn enrol(&self, request: Request<Incoming>) -> Result<Reply, Refusal> {
        let participant = sender(&request)?;
        let body = self.receive(request, ENROLMENT_BYTES).await?;
        let mut parameters: Parameters = json::from_text(&String::from_utf8_lossy(&body.bytes))
            .map_err(|cause| Refusal::Malformed(format!("has no parameters: {cause}")))?;
        parameters.retain(|name, _| self.collection.study.parameters.contains(name));
        if parameters.values().any(|value| value.chars().count() > PARAMETER_CHARACTERS) {
            return Err(Refusal::Malformed(format!(
                "has a parameter of more than {PARAMETER_CHARACTERS} characters"
            )));
        }
        self.on_disk(move |collection| collection.enrol(participant, parameters)).await
    }

    async fn store(&self, request: Request<Incoming>, is_journal: bool) -> Result<Reply, Refusal> {
        let participant = sender(&request)?;
        let Some(member) = self.collection.member(&participant) else {
            return self
                .on_disk(move |collection| Err::<(), _>(collection.refusal_of(&participant)))
                .await;
        };
        if !member.may_upload() {
            return Err(Refusal::TooOften);
        }
        let body = Arc::new(self.receive(request, UPLOAD_BYTES).await?);
        let store = || {
            let (member, body) = (member.clone(), body.clone());
            self.on_disk(move |collection| collection.store(&member, &body.bytes, is_journal))
        };
        match store().await {
            Err(Refusal::CaveNotMade(trial)) => self.make_cave(member.clone(), *trial).await?,
            stored => return stored,
        };
        store().await
    }

    /// Once begun, the work goes on even if its client has given up.
    async fn make_cave(&self, member: Arc<Member>, trial: Trial) -> Result<Reply, Refusal> {
        let mut unsaved = member.caves.clone().lock_owned().await;
        let permit = self.makers.clone().acquire_owned().await;
        self.on_disk(move |collection| {
            let _held = permit;
            collection.make_cave(&member, &trial, &mut unsaved)
        })
        .await
    }

    /// Memory is taken as the bytes arrive, so a client that sends nothing holds none.
    async fn receive(&self, request: Request<Incoming>, most: usize) -> Result<Received, Refusal> {
        let mut body = request.into_body();
        if body.size_hint().lower() > most as u64 {
            return Err(Refusal::TooLarge(most));
        }
        let share = |bytes: usize| {
            self.memory.clone().try_acquire_many_owned(bytes as u32).map_err(|_| Refusal::Busy)
        };
        let mut received = Received { bytes: Vec::new(), share: share(0)? };
        let read = async {
            while let Some(frame) = body.frame().await {
                let frame = frame.map_err(|_| Refusal::Malformed("was cut short".to_owned()))?;
                let Some(more) = frame.data_ref() else { continue };
                if received.bytes.len() + more.len() > most {
                    return Err(Refusal::TooLarge(most));
                }
                received.share.merge(share(more.len())?);
                received.bytes.extend_from_slice(more);
            }
            Ok(received)
        };
        tokio::time::timeout(BODY_TIME, read).await.map_err(|_| Refusal::TooSlow)?
    }

    async fn on_disk<T: Serialize>(
        &self,
        work: impl FnOnce(&Collection) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<Reply, Refusal> {
        let collection = self.collection.clone();
        let done = tokio::task::spawn_blocking(move || {
            work(&collection).map(|result| json::to_text(&result, 0))
        });
        Ok(reply("application/json", "no-store", done.await.map_err(|_| Refusal::Busy)??.into()))
    }
}
