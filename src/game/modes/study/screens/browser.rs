//! Hands each form to `web/site/study.js`, which shows it as HTML. That way every writing system, screen
//! readers and phone keyboards work.

use bevy::prelude::*;
use rescue_platform::json;
use rescue_study::protocol::{Addresses, LONGEST_ANSWER, Words};
use serde::Serialize;

use super::Enrolment;
use super::form::{Form, Press, STILL_SECONDS};
use crate::game::host::{FormSent, HostRequest};
use crate::game::session::Order;
use crate::game::states::Page;

/// A form, with what the page needs for the parts that only it has, such as the state of the upload.
#[derive(Serialize)]
struct WebForm<'a> {
    #[serde(flatten)]
    form: &'a Form,
    title: &'a str,
    language: &'a Option<String>,
    words: &'a Words,
    addresses: &'a Addresses,
    /// The address that the last page links to on a static host. With a server, the server's receipt gives it.
    earned_url: Option<&'a String>,
    longest_answer: usize,
    still_seconds: f32,
}

pub(super) fn show(
    mut enrolment: Enrolment,
    mut sent: MessageReader<FormSent>,
    mut host: MessageWriter<HostRequest>,
    mut orders: MessageWriter<Order>,
    page: Res<State<Page>>,
    mut shown: Local<Option<Form>>,
) -> Result {
    if **page != Page::Study {
        sent.clear();
        *shown = None;
        return Ok(());
    }
    let study = enrolment.study();
    for FormSent(text) in sent.read() {
        orders.write_batch(json::from_text::<Press>(text)?.obey(&mut enrolment));
    }
    let form = Form::due(&study, &mut enrolment);
    // The page uploads the files that it finds. So all of them are written before it is told that the study
    // has ended.
    if shown.as_ref() != Some(&form) && enrolment.store.is_idle() {
        let participation = enrolment.current().map(|enrolled| &enrolled.participation);
        let web_form = WebForm {
            form: &form,
            title: &study.title,
            language: &study.language,
            words: &study.words,
            addresses: &study.addresses,
            earned_url: participation.and_then(|record| study.addresses.earned_by(record)),
            longest_answer: LONGEST_ANSWER,
            still_seconds: STILL_SECONDS,
        };
        host.write(HostRequest::ShowForm(json::to_text(&web_form, 0)));
        *shown = Some(form);
    }
    Ok(())
}
