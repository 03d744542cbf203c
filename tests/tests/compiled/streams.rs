//! `Stream` against `parse`, however the input is cut.

use std::fmt::Debug;

use fastrand::Rng;
use zubr_runtime::{Error, ErrorKind, Span};
use zubr_tests::mutate;
use zubr_tests::patterns::{random_text, text_with_runs};

use crate::documented::recipes_totals;
use crate::hard_lexing::{PROGRAM, hard_lexer};
use crate::message;

zubr_runtime::include_parser!(byte_stream);

/// The value, or all that the error says.
type Outcome = Result<String, String>;
/// What `parse` gives for a text, and what a stream gives for some chunks.
type Ways = (fn(&str) -> Outcome, fn(&[&[u8]]) -> Outcome);

fn outcome<T: Debug, E: std::fmt::Display>(result: Result<T, Error<E>>) -> Outcome {
    result.map(|it| format!("{it:?}")).map_err(|it| format!("{it:#} {} {:?}", it.span(), it.kind()))
}

macro_rules! ways {
    ($module:ident) => {
        (
            |text| outcome($module::parse(text)),
            |chunks| {
                let mut stream = $module::Stream::new();
                let fed = chunks.iter().try_for_each(|chunk| stream.feed(chunk));
                outcome(fed.and_then(|()| stream.finish()))
            },
        )
    };
}

include!(concat!(env!("OUT_DIR"), "/streams.rs"));

const HARD: Ways = ways!(hard_lexer);

/// A short text is cut in every way. A longer one is cut at each place, at all, and at random.
fn assert_cuts_change_nothing((parse, stream): Ways, text: &str, random: &mut Rng) {
    let (wanted, bytes) = (parse(text), text.as_bytes());
    let check = |cuts: &mut dyn Iterator<Item = usize>| {
        let edges = Vec::from_iter([0].into_iter().chain(cuts).chain([bytes.len()]));
        let chunks = Vec::from_iter(edges.windows(2).map(|it| &bytes[it[0]..it[1]]));
        assert_eq!(stream(&chunks), wanted, "{text:?} cut at {edges:?}");
    };
    if bytes.len() <= 7 {
        for mask in 0..1 << bytes.len() {
            check(&mut (0..bytes.len()).filter(|cut| mask & 1 << cut != 0));
        }
        return;
    }
    for cut in (0..bytes.len()).step_by(1 + bytes.len() / 40) {
        check(&mut [cut].into_iter());
    }
    check(&mut (0..bytes.len()));
    for odds in [2, 10, 80] {
        check(&mut (0..bytes.len()).filter(|_| random.usize(..odds) == 0));
    }
}

#[test]
fn random_lexers_give_the_same_tokens_as_the_command_and_in_a_stream() {
    let random = &mut Rng::with_seed(1);
    for &(grammar, ways) in STREAMS {
        let interpreter = zubr_tests::text_interpreter(grammar, &[]);
        for round in 0..60 {
            let text = match round % 20 {
                0 => text_with_runs(random),
                1 => format!("\u{feff}{}", random_text(random, 4)),
                _ => random_text(random, 7),
            };
            let input = zubr_cli::internals::Input::from_text(&text);
            let spans = interpreter.parse(&interpreter.lex(&input), None).map(|tree| {
                let is_token =
                    |&it: &usize| matches!(tree.kind(it), zubr_runtime::__private::Kind::Token(_));
                Vec::from_iter(
                    tree.descendants(tree.root()).filter(is_token).map(|it| tree.span(it)),
                )
            });
            assert_eq!(ways.0(&text), outcome(spans), "{text:?} in\n{grammar}");
            assert_cuts_change_nothing(ways, &text, random);
        }
    }
}

#[test]
fn all_features_give_the_same_value_or_error() {
    let random = &mut Rng::with_seed(2);
    assert_cuts_change_nothing(HARD, PROGRAM, random);
    let pieces = ["\n", "\r", " ", "\t", "\"", "(", ">", ".", "$", "é", "999", "#", "\\"];
    let mut failed = 0;
    for _ in 0..60 {
        let text =
            String::from_utf8_lossy(&mutate(PROGRAM.as_bytes(), &pieces, random)).into_owned();
        failed += usize::from(HARD.0(&text).is_err());
        assert_cuts_change_nothing(HARD, &text, random);
    }
    assert!(failed > 20, "{failed}");
}

#[test]
fn an_error_has_its_line_long_after_the_text_is_gone() {
    let filler = "é\r\n\r# é\n".repeat(20_000);
    for text in [
        format!("{filler}@[ [\n{filler}"),
        format!("{filler}f(\n{filler})"),
        format!("\u{feff}{filler}  {} ?", "a >> ".repeat(3)),
        format!("{filler}@[{} ?", "é ".repeat(50_000)),
    ] {
        let wanted = HARD.0(&text);
        assert!(wanted.is_err());
        for size in [1000, 65_537, text.len()] {
            assert_eq!(HARD.1(&Vec::from_iter(text.as_bytes().chunks(size))), wanted);
        }
    }
}

#[test]
fn a_token_may_be_as_long_as_the_limit_and_no_longer() {
    for size in [1, 7, 1000] {
        let stream = |text: String| HARD.1(&Vec::from_iter(text.as_bytes().chunks(size)));
        let too_long = "2:1: this token is too long (`lex.max-token` is 400) 2..402 Limit";
        for (length, wanted) in [(400, None), (401, Some(too_long)), (5000, Some(too_long))] {
            assert_eq!(stream(format!("a\n{}\n", "b".repeat(length))).err().as_deref(), wanted);
            assert_eq!(
                stream(format!("a\n\"{}\"", "b".repeat(length - 2))).err().as_deref(),
                wanted
            );
        }
    }
}

#[test]
fn invalid_utf_8_is_an_error_at_its_place() {
    for (bytes, byte) in [
        (&b"a = 1;\n\xc3\xa9\xff = 2;"[..], "0xff"),
        (b"a = 1;\n\xc3\xa9\xe2\x82", "0xe2"),
        (b"a = 1;\n\xc3\xa9\xe2a", "0xe2"),
    ] {
        for size in 1..=bytes.len() {
            let mut stream = recipes_totals::Stream::new();
            let fed = bytes.chunks(size).try_for_each(|chunk| stream.feed(chunk));
            let error = fed.and_then(|()| stream.finish()).unwrap_err();
            assert_eq!(
                error.to_string(),
                format!("2:2: the input is not UTF-8 at the byte {byte}")
            );
            assert_eq!((error.span(), error.kind()), (Span::new(9, 10), ErrorKind::Lexing));
        }
    }
}

#[test]
fn a_stream_stays_stopped() {
    let mut stream = recipes_totals::Stream::new();
    assert_eq!(message(stream.feed(b"a;")), "1:2: unexpected ';', expected '='");
    assert!(message(stream.feed(b"= 1;")).ends_with("the parser has stopped at an earlier error"));
    assert!(stream.finish().is_err());
}

#[test]
fn bytes_are_parsed_as_soon_as_their_token_is_whole() {
    let mut seen = Vec::new();
    let mut stream = byte_stream::Stream::new(&mut seen);
    for _ in 0..50_000 {
        stream.feed(b"\xff").unwrap();
    }
    stream.feed(b"\x01\xfe\x80").unwrap();
    stream.feed(b"\x00").unwrap();
    drop(stream);
    assert_eq!(seen, [b"\xfe\x80"]);

    let mut stream = byte_stream::Stream::new(&mut seen);
    stream.feed(&[0xff; 100_000]).unwrap();
    assert_eq!(stream.finish().unwrap(), Some(Span::new(99_999, 100_000)));
}

/// It would take hours if each chunk scanned the token from its start.
#[test]
fn a_long_token_in_small_chunks_is_scanned_twice() {
    let mut stream = recipes_totals::Stream::new();
    for _ in 0..300_000 {
        stream.feed(b"a").unwrap();
    }
    stream.feed(b"= 7;").unwrap();
    assert_eq!(stream.finish().unwrap(), 7);
}
