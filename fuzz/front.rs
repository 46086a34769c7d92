//! Checks any text as a module. It may be rejected, but nothing may panic or hang.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let name = if text.starts_with('>') { "Fuzz.lcurry" } else { "Fuzz.curry" };
    if let Err(rejection) = nvm::Program::from_source(name, &text) {
        assert!(!rejection.to_string().is_empty());
    }
});
