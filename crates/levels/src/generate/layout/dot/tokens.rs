//! Splits DOT into names, keywords and marks.

use std::collections::BTreeSet;

use itertools::Itertools;

use crate::generate::layout::LayoutError;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
/// What a word processor puts in place of `"` and `--`.
const CURLY_QUOTES: [char; 6] = ['“', '”', '„', '«', '»', '‘'];
const DASHES: [&str; 3] = ["–", "—", "→"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A name, without its quotes and escapes.
    Name(String),
    Keyword(&'static str),
    /// `--` or `->`.
    Edge,
    Mark(char),
    End,
}

pub(super) struct Tokens<'a> {
    text: &'a str,
    rest: &'a str,
    /// The next token, and its place in the text.
    pub next: Token,
    start: usize,
    /// Warnings about characters that look like DOT's punctuation, but that Graphviz reads as part of a name.
    pub warnings: BTreeSet<String>,
}

fn is_blank(letter: char) -> bool {
    letter.is_whitespace() || ['\u{200b}', '\u{2060}', '\u{feff}'].contains(&letter)
}

fn is_in_name(letter: char) -> bool {
    let is_plain = letter.is_ascii_alphanumeric() || "_.".contains(letter);
    is_plain || !(letter.is_ascii() || is_blank(letter))
}

/// Whether `letter` is typographic or full-width punctuation. An apostrophe does not count, since names have
/// them.
fn is_odd_punctuation(letter: char) -> bool {
    matches!(letter, '\u{2010}'..='\u{2018}' | '\u{201a}'..='\u{2027}' | '、' | '，' | '：' | '；' | '＝')
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Result<Self, LayoutError> {
        let mut tokens =
            Self { text, rest: text, next: Token::End, start: 0, warnings: BTreeSet::new() };
        tokens.take().map(|_| tokens)
    }

    /// An error at the next token.
    pub fn fault(&self, cause: &str) -> LayoutError {
        let line = 1 + self.text[..self.start].matches('\n').count();
        LayoutError::Syntax { line, cause: cause.to_owned() }
    }

    pub fn unexpected(&self) -> LayoutError {
        let line_start = self.text[..self.start].rfind('\n').map_or(0, |end| end + 1);
        let line = self.text[line_start..].lines().next().unwrap_or_default().trim();
        if self.text.trim().is_empty() {
            self.fault("the file is empty")
        } else if matches!(self.next, Token::End) {
            self.fault("the file ends before its graph does")
        } else {
            self.fault(&format!("`{line:.60}` is not what DOT allows there"))
        }
    }

    /// Takes the next token if it is `wanted`.
    pub fn accept(&mut self, wanted: Token) -> Result<bool, LayoutError> {
        if self.next == wanted { self.take().map(|_| true) } else { Ok(false) }
    }

    pub fn expect(&mut self, mark: char) -> Result<(), LayoutError> {
        if self.accept(Token::Mark(mark))? { Ok(()) } else { Err(self.unexpected()) }
    }

    /// Takes a name if one is next. Strings that are joined with `+` are one name.
    pub fn name(&mut self) -> Result<Option<String>, LayoutError> {
        let mut joined: Option<String> = None;
        while let Token::Name(part) = &self.next {
            joined.get_or_insert_default().push_str(part);
            self.take()?;
            if !self.accept(Token::Mark('+'))? {
                return Ok(joined);
            }
        }
        if joined.is_some() { Err(self.unexpected()) } else { Ok(None) }
    }

    pub fn expect_name(&mut self) -> Result<String, LayoutError> {
        self.name()?.ok_or_else(|| self.unexpected())
    }

    fn take(&mut self) -> Result<(), LayoutError> {
        self.skip_blanks()?;
        self.next = self.read().ok_or_else(|| self.never_ends())?;
        Ok(())
    }

    fn never_ends(&self) -> LayoutError {
        self.fault("a string or a comment begins here, and never ends")
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let passed = &self.rest[..bytes];
        self.rest = &self.rest[bytes..];
        passed
    }

    fn warn_of(&mut self, letter: char, reading: &str) {
        let code = u32::from(letter);
        self.warnings
            .insert(format!("the character '{letter}' (U+{code:04X}) is read as {reading}"));
    }

    fn skip_blanks(&mut self) -> Result<(), LayoutError> {
        loop {
            self.start = self.text.len() - self.rest.len();
            let length = if self.rest.starts_with("/*") {
                self.rest[2..].find("*/").ok_or_else(|| self.never_ends())? + 4
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest.find('\n').unwrap_or(self.rest.len())
            } else if let Some(blank) = self.rest.chars().next().filter(|&letter| is_blank(letter))
            {
                if !blank.is_ascii() {
                    self.warn_of(blank, "a space, though Graphviz takes it for a letter");
                }
                blank.len_utf8()
            } else {
                return Ok(());
            };
            self.advance(length);
        }
    }

    /// `None` for a string that never ends.
    fn read(&mut self) -> Option<Token> {
        let Some(first) = self.rest.chars().next() else { return Some(Token::End) };
        if CURLY_QUOTES.contains(&first) {
            self.warn_of(first, "a quotation mark, though Graphviz takes it for a letter");
            self.advance(first.len_utf8());
            let closes = |&(_, letter): &(usize, char)| match first {
                '‘' => letter == '’',
                _ => letter == '"' || CURLY_QUOTES.contains(&letter),
            };
            let (end, last) = self.rest.char_indices().find(closes)?;
            return Some(Token::Name(self.advance(end + last.len_utf8())[..end].to_owned()));
        }
        if is_in_name(first) {
            return Some(self.bare(first));
        }
        Some(match self.rest.as_bytes() {
            [b'-', b'-' | b'>', ..] => {
                self.advance(2);
                Token::Edge
            }
            [b'"', ..] => Token::Name(self.quoted()?),
            [b'<', ..] => {
                let mut depth: i32 = 0;
                let end = self.rest.bytes().position(|byte| {
                    depth += i32::from(byte == b'<') - i32::from(byte == b'>');
                    depth == 0
                })?;
                Token::Name(self.advance(end + 1)[1..end].to_owned())
            }
            [b'-', b'0'..=b'9' | b'.', ..] => self.bare(first),
            _ => {
                self.advance(1);
                Token::Mark(first)
            }
        })
    }

    fn quoted(&mut self) -> Option<String> {
        let mut is_escaped = false;
        let length = self.rest[1..].bytes().position(|byte| {
            let is_end = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            is_end
        })?;
        let parts = self.advance(length + 2)[1..=length].split("\\\\");
        Some(parts.map(|part| part.replace("\\\n", "").replace("\\\"", "\"")).join("\\"))
    }

    fn bare(&mut self, first: char) -> Token {
        let tail = &self.rest[first.len_utf8()..];
        let word = self.advance(self.rest.len() - tail.trim_start_matches(is_in_name).len());
        if DASHES.contains(&word) {
            self.warn_of(first, "an edge, though Graphviz takes it for a node");
            return Token::Edge;
        }
        for mark in word.chars().filter(|&letter| is_odd_punctuation(letter)) {
            self.warn_of(mark, "part of a name");
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        keyword.map_or_else(|| Token::Name(word.to_owned()), Token::Keyword)
    }
}
