//! Rewrites every layer as CSV for the `tiled` crate. It has no reader for `<tile>` elements, needs a C
//! compiler for Zstandard, unpacks the others with no limit on size, and panics on a layer that is short.

use std::io::Read;

use base64::Engine;
use itertools::Itertools;

use crate::level::Terrain;

/// Of all layers together: four of the largest map.
const MOST_BYTES: u64 = 4 * 4 * (Terrain::MAX_SIDE as u64).pow(2);

/// The value of an attribute in the text of a tag.
pub(super) fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(&format!(" {name}="))?.1.get(1..)?.split(['"', '\'']).next()
}

struct Decoder {
    bytes_left: u64,
}

impl Decoder {
    /// `tag` is that of the layer's `<data>`.
    fn csv(&mut self, tag: &str, body: &str) -> Result<String, String> {
        match attribute(tag, "encoding") {
            None => {
                return Ok(body
                    .split("<tile")
                    .skip(1)
                    .map(|tile| attribute(tile, "gid").unwrap_or("0"))
                    .join(","));
            }
            Some("base64") => {}
            Some("csv") => return Ok(body.to_owned()),
            Some(other) => return Err(format!("the encoding {other:?} is unknown")),
        }
        let packed =
            base64::engine::general_purpose::STANDARD.decode(body.split_whitespace().join(""));
        let packed = &packed.map_err(|cause| cause.to_string())?[..];
        let stream: Box<dyn Read> = match attribute(tag, "compression").unwrap_or_default() {
            "" => Box::new(packed),
            "zstd" => Box::new(
                ruzstd::decoding::StreamingDecoder::new(packed)
                    .map_err(|cause| cause.to_string())?,
            ),
            "gzip" => Box::new(flate2::read::GzDecoder::new(packed)),
            "zlib" => Box::new(flate2::read::ZlibDecoder::new(packed)),
            other => {
                return Err(format!("the compression {other:?} is unknown"));
            }
        };
        let mut bytes: Vec<u8> = Vec::new();
        stream
            .take(self.bytes_left + 1)
            .read_to_end(&mut bytes)
            .map_err(|cause| cause.to_string())?;
        self.bytes_left = self
            .bytes_left
            .checked_sub(bytes.len() as u64)
            .ok_or("it is larger than a level may be")?;
        Ok(bytes.as_chunks().0.iter().map(|&gid| u32::from_le_bytes(gid)).join(","))
    }

    /// An infinite map has its tiles in chunks.
    fn body(&mut self, layer: &str, tag: &str, body: &str) -> Result<String, String> {
        if !body.contains("<chunk") {
            let [width, height] = ["width", "height"].map(|side| {
                attribute(layer, side).and_then(|side| side.parse::<u32>().ok()).unwrap_or(u32::MAX)
            });
            let csv = self.csv(tag, body)?;
            let is_whole = csv.split(',').count() as u64 >= u64::from(width) * u64::from(height);
            // An infinite map's empty layer has no chunk. In any other map the crate refuses it.
            return if is_whole || csv.trim().is_empty() {
                Ok(csv)
            } else {
                Err("it has fewer tiles than its size says".to_owned())
            };
        }
        let chunks = body.split("</chunk>").filter_map(|chunk| chunk.split_once('>'));
        chunks
            .map(|(head, tiles)| Ok(format!("{head}>{}</chunk>", self.csv(tag, tiles)?)))
            .collect()
    }
}

pub(super) fn plainly_encoded(text: &str) -> Result<String, String> {
    let mut decoder = Decoder { bytes_left: MOST_BYTES };
    let (mut out, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("<data")
        && let Some((tag, after)) = after.split_once('>')
        && let Some((body, after)) = after.split_once("</data>")
    {
        let layer = before.rsplit_once("<layer").map_or("", |(_, layer)| layer);
        let body = decoder
            .body(layer, tag, body)
            .map_err(|cause| format!("a layer cannot be unpacked: {cause}"))?;
        out.push_str(&format!("{before}<data encoding=\"csv\">{body}</data>"));
        rest = after;
    }
    Ok(out + rest)
}
