//! The requests that give edits.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, CodeActionParams, CodeActionTriggerKind,
    DocumentOnTypeFormattingParams, FormattingOptions, Position, PrepareRenameResponse, Range,
    TextEdit, WorkspaceEdit,
};
use zubr_runtime::Edit;

use super::Open;
use crate::lsp::shapes;

/// Each code action costs a parse. Some clients ask at every move of the cursor, which for a
/// document of more bytes than this would keep the server busy.
const LARGEST_FOR_AUTOMATIC_ACTIONS: usize = 20_000;
const WIDEST_INDENT: u32 = 255;

fn unit(options: &FormattingOptions) -> String {
    if options.insert_spaces {
        " ".repeat(options.tab_size.min(WIDEST_INDENT) as usize)
    } else {
        "\t".to_owned()
    }
}

impl Open<'_> {
    fn text_edits(&self, edits: Vec<zubr_runtime::TextEdit>) -> Vec<TextEdit> {
        edits.into_iter().map(|edit| self.text.edit(edit.span.range(), edit.text)).collect()
    }

    fn edit(&self, node: usize, edit: Edit<'_>) -> Result<WorkspaceEdit, String> {
        let edits = self.view.edit(node, edit).map_err(|refusal| refusal.to_string())?;
        Ok(shapes::workspace_edit(self.uri, self.text_edits(edits)))
    }

    pub fn indent(
        &self,
        options: &FormattingOptions,
        range: Option<Range>,
    ) -> Option<Vec<TextEdit>> {
        let range = range.map_or(0..usize::MAX, |range| {
            let start = self.text.line(range.start.line as usize).start;
            start..self.text.offset(range.end).max(start + 1)
        });
        self.view.indent(&unit(options), range, None).map(|edits| self.text_edits(edits))
    }

    /// Indents the cursor's line, when it is new or its first token has just been typed.
    pub fn indent_while_typing(
        &self,
        typed: &DocumentOnTypeFormattingParams,
    ) -> Option<Vec<TextEdit>> {
        let cursor = self.text.offset(typed.text_document_position.position);
        let line = self.text.line(self.text.line_of(cursor));
        if self.text.as_str()[line.start..cursor].trim_start().contains(char::is_whitespace) {
            return None;
        }
        let edits =
            self.view.indent(&unit(&typed.options), line.start..line.end + 1, Some(cursor))?;
        Some(self.text_edits(edits))
    }

    /// The edits that the grammar allows, of the node at the selection and of the list it is in.
    pub fn tree_edits(&self, request: &CodeActionParams) -> Vec<CodeActionOrCommand> {
        let (view, tree, context) = (&self.view, self.view.tree, &request.context);
        let kind = CodeActionKind::REFACTOR_REWRITE;
        let is_wanted = |only: &Vec<CodeActionKind>| {
            only.iter().any(|it| kind.as_str().starts_with(it.as_str()))
        };
        let is_automatic = context.trigger_kind == Some(CodeActionTriggerKind::AUTOMATIC);
        if !context.only.as_ref().is_none_or(is_wanted)
            || is_automatic && view.text.len() > LARGEST_FOR_AUTOMATIC_ACTIONS
        {
            return Vec::new();
        }
        let node = view.node_at(self.text.offsets(request.range).into());
        // A token stands for the node that it is part of.
        let inner = tree.parent(node).filter(|_| view.is_leaf(node)).unwrap_or(node);
        let wrappers = tree.ancestors(inner).take_while(|&it| tree.span(it) == tree.span(inner));
        // What is optional and absent has no text that a cursor could be on.
        let absent =
            tree.children(inner).filter(|&it| !view.is_leaf(it) && tree.span(it).is_empty());

        let mut edits = Vec::new();
        if let Some(element) = view.path(node).find_map(|it| view.list_element(it)) {
            let name = view.name_of(element);
            edits.push((format!("Delete {name}"), element, Edit::Delete));
            edits.push((format!("Insert {name} before"), element, Edit::InsertBefore(None)));
            edits.push((format!("Insert {name} after"), element, Edit::InsertAfter(None)));
        }
        edits.push((format!("Delete {}", view.name_of(inner)), inner, Edit::Delete));
        for node in wrappers.chain(absent) {
            let alternatives = view.language.alternatives(tree.kind(node)).enumerate();
            for (index, (_, right)) in alternatives.filter(|(_, it)| Some(it.0) != tree.rule(node))
            {
                let title = match tree.span(node).is_empty() {
                    true => format!("Add {right}"),
                    false => format!("Replace {} with {right}", view.name_of(node)),
                };
                edits.push((title, node, Edit::Replace(index)));
            }
        }
        let mut actions: Vec<CodeAction> = Vec::new();
        for (title, node, edit) in edits {
            let edit = self.edit(node, edit).ok();
            if edit.is_some() && actions.iter().all(|other| other.edit != edit) {
                actions.push(CodeAction {
                    title,
                    kind: Some(kind.clone()),
                    edit,
                    ..CodeAction::default()
                });
            }
        }
        actions.into_iter().map(Into::into).collect()
    }

    pub fn renamable(&self, position: Position) -> Option<PrepareRenameResponse> {
        let token = self.view.token_at(self.text.offset(position))?;
        Some(PrepareRenameResponse::Range(self.range_of(token)))
    }

    /// A code action cannot ask for a text, so this edit is the protocol's rename.
    pub fn set_text(&self, position: Position, text: &str) -> Result<WorkspaceEdit, String> {
        let token =
            self.view.token_at(self.text.offset(position)).ok_or("there is no token here")?;
        self.edit(token, Edit::SetText(text))
    }
}
