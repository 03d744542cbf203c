//! What a parser allocates. It is one test, because the allocator counts for all threads.

use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

zubr_runtime::include_parser!(own_tokens);
zubr_runtime::include_parser!(precedence);

use own_tokens::{Opaque, Parser, Token};

#[global_allocator]
static ALLOCATOR: &StatsAlloc<std::alloc::System> = &INSTRUMENTED_SYSTEM;

fn allocations(work: impl FnOnce()) -> usize {
    let region = Region::new(ALLOCATOR);
    work();
    region.change().allocations + region.change().reallocations
}

#[test]
fn nothing_is_allocated_for_each_token() {
    // A few are for the stacks, and for the test harness beside us.
    const FEW: usize = 20;
    let text = "2*3-".repeat(50_000) + "0";
    assert!(allocations(|| assert_eq!(precedence::parse(&text).unwrap(), -299_988)) < FEW);

    let mut parser = Parser::new();
    let mut endless_list = (0..100_000).flat_map(|_| [Token::NUM(Opaque(1)), Token::Semicolon]);
    assert!(
        allocations(|| endless_list.try_for_each(|token| parser.push(token, 0..1)).unwrap()) < FEW
    );
    assert_eq!(parser.finish().unwrap(), 100_000);
}
