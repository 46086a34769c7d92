//! Bytes to text with `\n` for every line break.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The error completes "cannot read FILE: ".
pub fn decode(bytes: &[u8]) -> Result<String, String> {
    // A byte-order mark overrides the guess, and is dropped.
    let (text, _, _) = guess_encoding(bytes).decode(bytes);
    if text.contains('\0') {
        return Err("it is not text in UTF-8, UTF-16 or Latin-1".to_owned());
    }
    // DOS editors end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // Programs are largely ASCII, which has a zero for its high byte in UTF-16.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if even.max(odd) > bytes.len() / 16 {
        if even > odd { UTF_16BE } else { UTF_16LE }
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        // It agrees with Latin-1 on every printable character.
        WINDOWS_1252
    }
}
