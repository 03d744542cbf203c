//! The requests that only read a document.

use lsp_types::{
    CompletionItem, CompletionItemKind, DocumentHighlight, DocumentSymbol, FoldingRange,
    FoldingRangeKind, Hover, Position, Range, SelectionRange, SemanticTokens,
};
use zubr_runtime::Span;

use super::Open;
use crate::editor::View;
use crate::lsp::shapes;

/// Both replies nest in JSON, which is written and read by recursion.
const DEEPEST_SELECTION: usize = 100;
const DEEPEST_OUTLINE: usize = 40;

impl<'a> Open<'a> {
    pub fn range_of(&self, node: usize) -> Range {
        self.text.range(self.view.tree.span(node).range())
    }

    fn node_at(&self, position: Position) -> usize {
        let offset = self.text.offset(position);
        self.view.node_at(Span::new(offset, offset))
    }

    pub fn tokens(&self, within: Option<Range>) -> SemanticTokens {
        let classes = self.view.highlights().into_iter().map(|(span, class)| (span.range(), class));
        shapes::semantic_tokens(self.text, classes, within)
    }

    pub fn folds(&self) -> Vec<FoldingRange> {
        let line = |offset: usize| self.text.line_of(offset) as u32;
        let folds = self.view.folds().into_iter().map(|fold| FoldingRange {
            start_line: line(fold.span.start),
            end_line: line(fold.span.end).saturating_sub(fold.is_pair.into()),
            kind: fold.is_comment.then_some(FoldingRangeKind::Comment),
            ..FoldingRange::default()
        });
        let mut folds: Vec<FoldingRange> = folds.filter(|it| it.start_line < it.end_line).collect();
        folds.dedup();
        folds
    }

    pub fn selection(&self, position: Position) -> Option<SelectionRange> {
        let mut nodes: Vec<usize> = self.view.path(self.node_at(position)).collect();
        nodes.dedup_by_key(|node| self.view.tree.span(*node));
        if nodes.len() > DEEPEST_SELECTION {
            nodes.splice(DEEPEST_SELECTION.., [self.view.tree.root()]);
        }
        nodes.into_iter().rfold(None, |parent, node| {
            Some(SelectionRange { range: self.range_of(node), parent: parent.map(Box::new) })
        })
    }

    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let (mut roots, mut open) = (Vec::new(), Vec::<(usize, DocumentSymbol)>::new());
        // `None` closes all that is still open.
        for heading in self.view.outline().into_iter().map(Some).chain([None]) {
            let end = heading.as_ref().map_or(usize::MAX, |heading| heading.span.end);
            while (open.len() == DEEPEST_OUTLINE || open.last().is_some_and(|last| last.0 < end))
                && let Some((_, closed)) = open.pop()
            {
                open.last_mut()
                    .map_or(&mut roots, |last| last.1.children.get_or_insert_default())
                    .push(closed);
            }
            open.extend(heading.map(|it| {
                (
                    end,
                    shapes::symbol(
                        self.text,
                        &it.name,
                        it.class,
                        it.span.range(),
                        it.name_span.range(),
                    ),
                )
            }));
        }
        roots
    }

    pub fn pair(&self, position: Position) -> Option<Vec<DocumentHighlight>> {
        let token = self.node_at(position);
        let both = [token, self.view.partner(token)?];
        Some(both.map(|it| DocumentHighlight { range: self.range_of(it), kind: None }).into())
    }

    pub fn hover(&self, position: Position) -> Hover {
        let tree = self.view.show_tree(self.text.offset(position));
        shapes::hover(format!("```text\n{tree}```"), self.range_of(self.node_at(position)))
    }

    pub fn motion(
        &self,
        position: Position,
        step: fn(&View<'a>, usize) -> Option<usize>,
    ) -> Option<Range> {
        step(&self.view, self.text.offset(position)).map(|token| self.range_of(token))
    }

    pub fn completions(&self, position: Position) -> Vec<CompletionItem> {
        let offset = self.text.offset(position);
        let (start, completions) = self.view.completions(offset);
        let items = completions.into_iter().filter(|it| !it.text.trim().is_empty()).map(|it| {
            CompletionItem {
                label: it.label.to_owned(),
                kind: Some(match it.is_literal {
                    true if it.text.contains(char::is_alphabetic) => CompletionItemKind::KEYWORD,
                    true => CompletionItemKind::OPERATOR,
                    false => CompletionItemKind::VALUE,
                }),
                text_edit: Some(self.text.edit(start..offset, it.text).into()),
                ..CompletionItem::default()
            }
        });
        items.collect()
    }
}
