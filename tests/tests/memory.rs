//! What a parser holds on to. The kernel is asked, since an allocator of our own would be `unsafe`.
#![cfg(target_os = "linux")]

zubr_runtime::include_parser!(own_tokens);

use own_tokens::{Opaque, Parser, Token};

fn resident_kilobytes() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse().ok())
        .unwrap()
}

#[test]
fn the_push_parser_needs_constant_memory_for_an_endless_list() {
    let mut parser = Parser::new();
    let mut push_items = |count: usize| {
        for token in (0..count).flat_map(|_| [Token::NUM(Opaque(1)), Token::Semicolon]) {
            parser.push(token, 0..1).unwrap();
        }
        resident_kilobytes()
    };
    let (before, after) = (push_items(1000), push_items(500_000));
    assert!(after < before + 400, "{before} kB, and then {after} kB");
    assert_eq!(parser.finish().unwrap(), 501_000);
}
