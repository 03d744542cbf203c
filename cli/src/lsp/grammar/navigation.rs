//! The requests that follow a name through the files.

use std::collections::HashMap;
use std::path::Component;

use lsp_types::{
    DocumentHighlight, DocumentSymbol, Location, Position, PrepareRenameResponse, Range, TextEdit,
    Url, WorkspaceEdit,
};
use zubr::internals::source::{FileId, Span};

use super::Open;
use super::index::{Mention, Role, Space};
use crate::lsp::shapes;

/// Names whose meaning does not come from the file.
const PREDEFINED: [&str; 4] = ["error", "initial", "separated_list", "separated_nonempty_list"];

impl Open<'_> {
    pub fn range(&self, span: Span) -> Range {
        self.reading.texts[span.file].range(span.range())
    }

    pub fn location(&self, span: Span) -> Location {
        Location::new(self.uri_of(span.file), self.range(span))
    }

    fn uri_of(&self, file: FileId) -> Url {
        // Only without `..` in it does an editor know a file that it has open.
        let path = self.reading.source.file(file).path();
        let is_plain = !path.components().any(|it| it == Component::ParentDir);
        let path = if is_plain { Ok(path.to_owned()) } else { path.canonicalize() };
        let other = path
            .ok()
            .filter(|_| file != self.reading.file)
            .and_then(|it| Url::from_file_path(it).ok());
        other.unwrap_or_else(|| self.uri.clone())
    }

    pub fn mention_at(&self, position: Position) -> Option<&Mention> {
        self.reading.index.at(self.reading.file, self.reading.text().offset(position))
    }

    /// A literal, or a token that only has a precedence, is defined by its first mention.
    pub fn definitions(&self, position: Position) -> Option<Vec<Location>> {
        let (source, offset) = (&self.reading.source, self.reading.text().offset(position));
        let is_here =
            |span: &Span| span.file == self.reading.file && span.range().contains(&offset);
        if let Some(&(_, Ok(file))) = source.includes.iter().find(|(span, _)| is_here(span)) {
            return Some(vec![self.location(source.file(file).span(0..0))]);
        }
        let mut all = self.reading.index.all_of(self.mention_at(position)?);
        let mut found: Vec<&Mention> = all.clone().filter(|it| it.is_definition()).collect();
        found.extend(all.next().filter(|_| found.is_empty()));
        Some(found.into_iter().map(|it| self.location(it.span)).collect())
    }

    pub fn references(&self, position: Position, with_definitions: bool) -> Option<Vec<Location>> {
        let all = self.reading.index.all_of(self.mention_at(position)?);
        Some(
            all.filter(|it| with_definitions || !it.is_definition())
                .map(|it| self.location(it.span))
                .collect(),
        )
    }

    pub fn highlights(&self, position: Position) -> Option<Vec<DocumentHighlight>> {
        let all = self.references(position, true)?.into_iter().filter(|it| it.uri == *self.uri);
        Some(all.map(|it| DocumentHighlight { range: it.range, kind: None }).collect())
    }

    /// Whether the mention is a name, and not a literal or an alias.
    pub fn is_name(&self, mention: &Mention) -> bool {
        !self.reading.source.slice(mention.span).starts_with(['\'', '"'])
    }

    fn name_at(&self, position: Position) -> Option<&Mention> {
        self.mention_at(position)
            .filter(|it| self.is_name(it) && !PREDEFINED.contains(&it.name.as_str()))
    }

    pub fn renamable(&self, position: Position) -> Option<PrepareRenameResponse> {
        Some(PrepareRenameResponse::Range(self.range(self.name_at(position)?.span)))
    }

    pub fn rename(&self, position: Position, name: &str) -> Result<WorkspaceEdit, String> {
        let (index, old) =
            (&self.reading.index, self.name_at(position).ok_or("there is no name here to change")?);
        let is_word = name.chars().all(|it| it == '_' || it.is_ascii_alphanumeric());
        if !is_word || !name.starts_with(|first: char| !first.is_ascii_digit()) {
            return Err(format!("`{name}` is not a name"));
        }
        let is_in_rules = |space: Space| matches!(space, Space::Symbol | Space::Parameter(_));
        let clashes = |it: &Mention| {
            it.name == name
                && (it.space == old.space || is_in_rules(it.space) && is_in_rules(old.space))
        };
        let is_taken = PREDEFINED.contains(&name)
            || index.labels.contains(name)
            || index.mentions.iter().any(clashes);
        if is_taken && name != old.name {
            return Err(format!("`{name}` is already in use"));
        }
        let mut changes: HashMap<Url, Vec<TextEdit>> = HashMap::new();
        for Mention { span, .. } in index.all_of(old).filter(|it| self.is_name(it)) {
            let edit = self.reading.texts[span.file].edit(span.range(), name);
            changes.entry(self.uri_of(span.file)).or_default().push(edit);
        }
        Ok(WorkspaceEdit::new(changes))
    }

    pub fn outline(&self) -> Vec<DocumentSymbol> {
        let entries = self
            .reading
            .index
            .in_file(self.reading.file)
            .filter(|it| it.is_definition())
            .filter_map(|it| {
                let (class, span) = match (it.space, it.role) {
                    (Space::Parameter(_), _) => return None,
                    (_, Role::Rule) => ("function", it.extent),
                    (Space::Mode, _) => ("namespace", it.span),
                    (Space::Fragment, _) => ("variable", it.extent),
                    (Space::Symbol, _) => ("keyword", it.span),
                };
                Some(shapes::symbol(
                    self.reading.text(),
                    &it.name,
                    class,
                    span.range(),
                    it.span.range(),
                ))
            });
        entries.collect()
    }
}
