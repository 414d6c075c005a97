//! Respells DOT for `graphviz-rust`, whose grammar lacks some of what Graphviz takes: braces with no
//! `subgraph`, keywords in capitals, bare names that are not ASCII or begin with a keyword or a zero,
//! compass points, single angle brackets, strings joined with `+`, and an edge that begins with a subgraph. Every line
//! stays where it is, and every name gets quotes.

use super::LayoutError;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// Goes before a subgraph that is not already the end of an edge. No name of the file is left bare.
const LEAD: &str = " _ -- ";
/// The parser recurses, and may backtrack, at each level.
const DEEPEST: usize = 8;

/// The length of the token that `text` begins with, or `None` if it never ends.
fn token_length(text: &str) -> Option<usize> {
    let is_word = |c: char| c.is_alphanumeric() || !c.is_ascii() || c == '_' || c == '.';
    let mut state = 0;
    Some(match text.as_bytes() {
        [b'/', b'*', ..] => text[2..].find("*/")? + 4,
        [b'/', b'/', ..] | [b'#', ..] => text.find('\n').unwrap_or(text.len()),
        [b'-', b'-' | b'>', ..] => 2,
        [b'"', rest @ ..] => {
            let is_end = |&byte: &u8| {
                let is_escaped = std::mem::take(&mut state) == 1;
                state = i32::from(byte == b'\\' && !is_escaped);
                byte == b'"' && !is_escaped
            };
            rest.iter().position(is_end)? + 2
        }
        [b'<', ..] => {
            let is_end = |byte: u8| {
                state += i32::from(byte == b'<') - i32::from(byte == b'>');
                state == 0
            };
            text.bytes().position(is_end)? + 1
        }
        [b'-', b'0'..=b'9' | b'.', ..] => 1 + token_length(&text[1..])?,
        _ => text.find(|c| !is_word(c)).unwrap_or(text.len()).max(1),
    })
}

pub(super) fn respelled(text: &str) -> Result<String, LayoutError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (mut rest, mut out) = (text.as_str(), String::new());
    // `is_named` holds from the keyword `subgraph` to its brace.
    let (mut depth, mut is_named, mut is_joining) = (0, false, false);
    let (mut lead, mut is_port) = (LEAD, false);
    while let Some(first) = rest.chars().next() {
        let fault = |cause: &str| LayoutError::Syntax {
            line: 1 + text[..text.len() - rest.len()].matches('\n').count(),
            cause: cause.to_owned(),
        };
        let length = token_length(rest)
            .ok_or_else(|| fault("a string or a comment begins here, and never ends"))?;
        let (token, lower) = (&rest[..length], rest[..length].to_ascii_lowercase());
        match first {
            '"' if std::mem::take(&mut is_joining) => out.push_str(&token[1..]),
            '+' if out.trim_end().ends_with('"') => {
                let gap = out.split_off(out.trim_end().len() - 1);
                // Inside a string, a backslash and a line break stand for nothing.
                out.push_str(&"\\\n".repeat(gap.matches('\n').count()));
                is_joining = true;
            }
            '\n' if is_joining => out.push_str("\\\n"),
            ' ' | '\t' if is_joining => {}
            // A port says where on a node an edge is drawn.
            ':' => is_port = true,
            _ if is_port && !first.is_whitespace() => is_port = false,
            '<' => out.push_str(&format!("\"{}\"", token[1..length - 1].replace(['"', '\\'], "'"))),
            '{' if depth == DEEPEST => return Err(fault("subgraphs are nested too deep")),
            '{' => {
                depth += 1;
                if !std::mem::take(&mut is_named) && depth > 1 {
                    out.push_str(&format!("{lead} subgraph "));
                }
                out.push('{');
            }
            '}' => {
                depth = depth.saturating_sub(1);
                out.push('}');
            }
            _ if KEYWORDS.contains(&lower.as_str()) => {
                is_named = lower == "subgraph";
                out.push_str(if is_named { lead } else { "" });
                out.push_str(&lower);
            }
            '"' | '/' | '#' => out.push_str(token),
            '-' if ["-", "--", "->"].contains(&token) => out.push_str(token),
            _ if first.is_ascii() && !first.is_alphanumeric() && !"_.-".contains(first) => {
                out.push(first)
            }
            _ => out.push_str(&format!("\"{token}\"")),
        }
        if !first.is_whitespace() && !"/#".contains(first) {
            lead = if ["--", "->"].contains(&token) { "" } else { LEAD };
        }
        rest = &rest[length..];
    }
    Ok(out)
}
