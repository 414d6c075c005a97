//! Reads one of Tiled's XML files into a tree, within limits.

use std::collections::BTreeMap;
use std::str::FromStr;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// The deepest nesting of elements. A map whose layers lie in 64 nested groups is still within it.
const DEEPEST: usize = 100;
/// The most elements in a file. A level has at most 1,000 objects, and the largest infinite map has 9,216
/// chunks in a layer.
const MOST_ELEMENTS: usize = 200_000;
const MOST_ATTRIBUTES: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Element {
    pub name: String,
    pub attributes: BTreeMap<String, String>,
    pub children: Vec<Element>,
    /// The element's text. If a layer's data uses `<tile>` elements, they are turned into CSV and put here.
    pub text: String,
}

impl Element {
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self::read_root(&mut reader).map_err(|cause| {
            let before = text.bytes().take(reader.buffer_position() as usize);
            format!("line {}: {cause}", 1 + before.filter(|&byte| byte == b'\n').count())
        })
    }

    fn read_root(reader: &mut Reader<&[u8]>) -> Result<Self, Box<dyn std::error::Error>> {
        let mut current = Self::default();
        let mut outer = Vec::<Self>::new();
        let mut count: usize = 0;
        loop {
            match reader.read_event()? {
                Event::Start(tag)
                    if tag.name().0 == b"tile" && ["data", "chunk"].contains(&&*current.name) =>
                {
                    current.text += Self::of(&tag)?.get("gid").unwrap_or("0");
                    current.text.push(',');
                    reader.read_to_end(tag.name())?;
                }
                Event::Start(_) if outer.len() == DEEPEST => {
                    return Err(
                        format!("its elements nest deeper than the limit of {DEEPEST}").into()
                    );
                }
                Event::Start(_) if count == MOST_ELEMENTS => {
                    return Err(
                        format!("it has more than the limit of {MOST_ELEMENTS} elements").into()
                    );
                }
                Event::Start(tag) => {
                    count += 1;
                    outer.push(std::mem::replace(&mut current, Self::of(&tag)?));
                }
                Event::End(_) if outer.len() == 1 => return Ok(current),
                Event::End(_) => {
                    let child = std::mem::replace(&mut current, outer.pop().unwrap_or_default());
                    current.children.push(child);
                }
                Event::Text(text) => current.text += &text.xml10_content()?,
                Event::CData(text) => current.text += &text.xml10_content()?,
                Event::GeneralRef(name) => {
                    current.text += &quick_xml::escape::unescape(&format!("&{};", name.decode()?))?;
                }
                Event::Eof => return Err("the file is cut short".into()),
                _ => {}
            }
        }
    }

    fn of(tag: &BytesStart) -> Result<Self, Box<dyn std::error::Error>> {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let mut element = Self { name: text(tag.name().0), ..Self::default() };
        for attribute in tag.attributes() {
            let attribute = attribute?;
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            element.attributes.insert(text(attribute.key.0), value.into_owned());
            if element.attributes.len() > MOST_ATTRIBUTES {
                return Err(format!(
                    "an element has more than the limit of {MOST_ATTRIBUTES} attributes"
                )
                .into());
            }
        }
        Ok(element)
    }

    /// An empty attribute counts as missing.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.get(name).map(String::as_str).filter(|value| !value.is_empty())
    }

    /// `None` if the attribute is missing.
    pub fn number<T: FromStr>(&self, name: &str) -> Result<Option<T>, String> {
        let parse = |value: &str| {
            let wrong = format!(
                "<{:.20}> has {name}=\"{value:.20}\", which is no number that fits",
                self.name
            );
            value.trim().parse().map_err(|_| wrong)
        };
        self.get(name).map(parse).transpose()
    }

    /// Two attributes as `x` and `y`. One that is missing is 0.
    pub fn vector(&self, x: &str, y: &str) -> Result<glam::Vec2, String> {
        Ok(glam::Vec2::new(self.number(x)?.unwrap_or(0.0), self.number(y)?.unwrap_or(0.0)))
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    /// The element's type, which Tiled 1.9 calls its class. `Fuel Pad` is read as `fuel_pad`.
    pub fn kind(&self) -> Option<String> {
        self.get("type").or(self.get("class")).map(plain_word)
    }

    /// The custom properties, by their names in lower case.
    pub fn properties(&self) -> Properties<'_> {
        let all = self.all("properties").flat_map(|list| list.all("property"));
        let entries = all.map(|property| {
            let name = plain_word(property.get("name").unwrap_or_default());
            (name, property.get("value").unwrap_or(&property.text))
        });
        entries.collect()
    }
}

pub(super) type Properties<'a> = BTreeMap<String, &'a str>;

/// The text in lower case, with `_` between words. It is cut short, since none of our words is long and an
/// error may quote it.
pub(super) fn plain_word(text: &str) -> String {
    format!("{:.40}", text.trim()).to_lowercase().replace([' ', '-'], "_")
}
