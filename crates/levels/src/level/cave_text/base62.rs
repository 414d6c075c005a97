//! Writes bytes as letters and digits. Base64 needs two punctuation marks as well, and chat programs change or
//! drop those.

const DIGITS: &[u8; 62] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const BLOCK_DIGITS: usize = 11;

/// Each block is a little-endian number, with its lowest digit first. The last is filled up with zero bytes.
pub(super) fn encode(bytes: &[u8]) -> String {
    let mut text = String::new();
    for block in bytes.chunks(size_of::<u64>()) {
        let mut number = block.iter().rfold(0, |number: u64, &byte| number << 8 | u64::from(byte));
        for _ in 0..BLOCK_DIGITS {
            text.push(DIGITS[(number % 62) as usize].into());
            number /= 62;
        }
    }
    text
}

/// Any letters and digits decode, so the words that follow a text in a message do no harm.
pub(super) fn decode(digits: &[u8]) -> Vec<u8> {
    let value = |digit: u8| DIGITS.iter().position(|&own| own == digit).unwrap_or(0) as u64;
    let number = |block: &[u8]| {
        block
            .iter()
            .rfold(0, |number: u64, &digit| number.wrapping_mul(62).wrapping_add(value(digit)))
    };
    digits.chunks(BLOCK_DIGITS).flat_map(|block| number(block).to_le_bytes()).collect()
}
