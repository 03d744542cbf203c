//! The parts of replies that both servers give.

use std::ops::Range;

use lsp_types::{
    DocumentSymbol, Hover, HoverContents, MarkupContent, MarkupKind, OneOf, RenameOptions,
    SemanticToken, SemanticTokens, SemanticTokensFullOptions, SemanticTokensLegend,
    SemanticTokensOptions, ServerCapabilities, SymbolKind, TextEdit, Url, WorkspaceEdit,
};
use zubr::internals::syntax::ast::CLASSES;

use super::text::Text;

pub fn common_capabilities() -> ServerCapabilities {
    let legend = SemanticTokensLegend {
        token_types: CLASSES.map(Into::into).into(),
        token_modifiers: Vec::new(),
    };
    let full = Some(SemanticTokensFullOptions::Bool(true));
    let tokens = SemanticTokensOptions { legend, full, range: Some(true), ..Default::default() };
    let rename = RenameOptions {
        prepare_provider: Some(true),
        work_done_progress_options: Default::default(),
    };
    ServerCapabilities {
        semantic_tokens_provider: Some(tokens.into()),
        rename_provider: Some(OneOf::Right(rename)),
        hover_provider: Some(true.into()),
        code_action_provider: Some(true.into()),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        ..Default::default()
    }
}

/// The tokens that touch `within`. Few clients take a token of several lines, so it is split.
pub fn semantic_tokens(
    text: &Text,
    classes: impl IntoIterator<Item = (Range<usize>, &'static str)>,
    within: Option<lsp_types::Range>,
) -> SemanticTokens {
    let within = within.map_or(0..usize::MAX, |range| text.offsets(range));
    let (mut data, mut last_line, mut last_start) = (Vec::new(), 0, 0);
    for (span, class) in
        classes.into_iter().filter(|(it, _)| it.start < within.end && within.start < it.end)
    {
        let token_type = CLASSES.iter().position(|&it| it == class).unwrap_or(0) as u32;
        for line in text.line_of(span.start)..=text.line_of(span.end) {
            let bounds = text.line(line);
            let piece = span.start.max(bounds.start)..span.end.min(bounds.end);
            if piece.is_empty() {
                continue;
            }
            data.push(SemanticToken {
                delta_line: (line - last_line) as u32,
                delta_start: text.width(last_start.max(bounds.start)..piece.start),
                length: text.width(piece.clone()),
                token_type,
                token_modifiers_bitset: 0,
            });
            (last_line, last_start) = (line, piece.start);
        }
    }
    SemanticTokens { result_id: None, data }
}

pub fn symbol(
    text: &Text,
    name: &str,
    class: &str,
    span: Range<usize>,
    name_span: Range<usize>,
) -> DocumentSymbol {
    let kind = match class {
        "function" | "macro" => SymbolKind::FUNCTION,
        "method" => SymbolKind::METHOD,
        "type" | "class" => SymbolKind::CLASS,
        "struct" => SymbolKind::STRUCT,
        "enum" => SymbolKind::ENUM,
        "interface" => SymbolKind::INTERFACE,
        "namespace" => SymbolKind::NAMESPACE,
        "property" => SymbolKind::PROPERTY,
        "variable" | "parameter" => SymbolKind::VARIABLE,
        _ => SymbolKind::CONSTANT,
    };
    #[expect(deprecated, reason = "the field has no default")]
    DocumentSymbol {
        name: name.to_owned(),
        detail: None,
        kind,
        tags: None,
        deprecated: None,
        range: text.range(span),
        selection_range: text.range(name_span),
        children: None,
    }
}

pub fn hover(markdown: String, range: lsp_types::Range) -> Hover {
    let contents =
        HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value: markdown });
    Hover { contents, range: Some(range) }
}

pub fn workspace_edit(uri: &Url, edits: Vec<TextEdit>) -> WorkspaceEdit {
    WorkspaceEdit::new([(uri.clone(), edits)].into())
}
