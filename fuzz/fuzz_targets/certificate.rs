#![no_main]

// Checking does not panic, and a proof that gives up no gap leaves none uncertified.
libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(proved) = counterpoint_checker::check(bytes) {
        assert!(proved.is_certified.iter().all(|&own| own) || bytes.windows(4).any(|word| word == b"open"));
    }
});
