//! Reads a type by recursive descent over its token tree.
//!
//! A function here gives `None` for what it does not understand, or finds too deep. The whole type
//! is then opaque, which loses its structure and none of its tokens.

use super::model::{
    Argument, Arguments, Binder, Bound, Input, List, Mutability, Path, Segment, Signature, Type,
};
use super::opaque::Opaque;
use crate::limits;
use crate::rust::lexer::Kind;
use crate::rust::lifetime::Lifetime;
use crate::rust::tree::{TokenTree, Trees};

impl Type {
    /// Any text gives a type.
    pub fn parse(text: &str) -> Self {
        Self::from_trees(TokenTree::of_detached_type(text).trees())
    }

    pub(in crate::rust) fn from_trees(trees: Trees<'_>) -> Self {
        let parsed = Parser { trees: trees.clone(), depth: 0 }.all(Parser::any_type);
        parsed.unwrap_or_else(|| Self::Opaque(Opaque::of_type(trees)))
    }
}

struct Parser<'a> {
    trees: Trees<'a>,
    /// How many types enclose this place.
    depth: usize,
}

impl<'a> Parser<'a> {
    fn any_type(&mut self) -> Option<Type> {
        if self.depth == limits::TYPE_DEPTH {
            return None;
        }
        self.depth += 1;
        let parsed = match self.trees.peek_text() {
            "&" => self.reference(),
            "*" => self.pointer(),
            "(" => self.group("(")?.list(Self::any_type).map(Type::Tuple),
            "[" => self.group("[")?.all(Self::slice_or_array),
            "<" => self.qualified(),
            "for" | "unsafe" | "extern" | "fn" => self.function(),
            "dyn" => self.bounds().map(Type::Dyn),
            "impl" => self.bounds().map(Type::Impl),
            _ => self.path_or_opaque(),
        };
        self.depth -= 1;
        parsed
    }

    fn boxed_type(&mut self) -> Option<Box<Type>> {
        self.any_type().map(Box::new)
    }

    fn reference(&mut self) -> Option<Type> {
        self.trees.eat("&")?;
        let lifetime = self.lifetime().unwrap_or_else(Lifetime::omitted);
        let mutability = match self.trees.eat("mut") {
            Some(_) => Mutability::Mutable,
            None => Mutability::Shared,
        };
        Some(Type::Reference { lifetime, mutability, target: self.boxed_type()? })
    }

    fn pointer(&mut self) -> Option<Type> {
        self.trees.eat("*")?;
        let mutability = match self.trees.next()?.text() {
            "const" => Mutability::Shared,
            "mut" => Mutability::Mutable,
            _ => return None,
        };
        Some(Type::Pointer { mutability, target: self.boxed_type()? })
    }

    fn slice_or_array(&mut self) -> Option<Type> {
        let element = self.boxed_type()?;
        Some(match self.trees.eat(";") {
            Some(_) => {
                Type::Array { element, length: Opaque::of_expression(self.trees.take_until(&[])) }
            }
            None => Type::Slice(element),
        })
    }

    fn qualified(&mut self) -> Option<Type> {
        let (base, as_trait) = self.group("<")?.all(|inside| {
            let base = inside.boxed_type()?;
            match inside.trees.eat("as") {
                Some(_) => Some((base, Some(inside.path()?))),
                None => Some((base, None)),
            }
        })?;
        self.operator([":", ":"])?;
        Some(Type::Qualified { base, as_trait, segments: self.segments()? })
    }

    fn function(&mut self) -> Option<Type> {
        let (binder, mut qualifiers) = (self.binder()?, Vec::new());
        while self.trees.eat("fn").is_none() {
            let token = self.trees.next()?;
            if !matches!(token.text(), "unsafe" | "extern") && token.kind() != Kind::Literal {
                return None;
            }
            qualifiers.push(token.text().to_owned());
        }
        Some(Type::Function { binder, qualifiers, signature: self.signature()? })
    }

    fn signature(&mut self) -> Option<Signature> {
        let inputs = self.group("(")?.list(|inside| {
            let name = inside.label(":");
            Some(Input { name, value: inside.any_type()? })
        })?;
        let output = match self.operator(["-", ">"]) {
            Some(()) => Some(self.boxed_type()?),
            None => None,
        };
        Some(Signature { inputs, output })
    }

    /// The keyword `dyn` or `impl`, and the bounds after it.
    fn bounds(&mut self) -> Option<Vec<Bound>> {
        self.trees.next()?;
        let mut bounds = Vec::new();
        loop {
            bounds.push(match self.lifetime() {
                Some(lifetime) => Bound::Lifetime(lifetime),
                None => Bound::Trait { binder: self.binder()?, path: self.path()? },
            });
            if self.trees.eat("+").is_none() {
                return Some(bounds);
            }
        }
    }

    fn binder(&mut self) -> Option<Binder> {
        match self.trees.eat("for") {
            Some(_) => self.group("<")?.list(Self::lifetime).map(Some),
            None => Some(None),
        }
    }

    /// A path, the call of a macro, or `!`.
    fn path_or_opaque(&mut self) -> Option<Type> {
        let start = self.trees.clone();
        if self.trees.eat("!").is_none() {
            let path = self.path()?;
            if self.trees.eat("!").is_none() {
                return Some(Type::Path(path));
            }
            self.trees.next()?.inside()?;
        }
        Some(Type::Opaque(Opaque::of_type(start.until(&self.trees))))
    }

    fn path(&mut self) -> Option<Path> {
        let is_absolute = self.operator([":", ":"]).is_some();
        Some(Path { is_absolute, segments: self.segments()? })
    }

    fn segments(&mut self) -> Option<Vec<Segment>> {
        let mut segments = Vec::new();
        loop {
            let name = self.trees.eat_kind(Kind::Word)?.text().to_owned();
            segments.push(Segment { name, arguments: self.arguments()? });
            if self.operator([":", ":"]).is_none() {
                return Some(segments);
            }
        }
    }

    fn arguments(&mut self) -> Option<Arguments> {
        let is_turbofish = self.peek() == [":", ":", "<"];
        if is_turbofish {
            self.operator([":", ":"])?;
        }
        Some(match self.trees.peek_text() {
            "<" => Arguments::Angled { is_turbofish, list: self.group("<")?.list(Self::argument)? },
            "(" => Arguments::Parenthesized(self.signature()?),
            _ => Arguments::None,
        })
    }

    fn argument(&mut self) -> Option<Argument> {
        let first = self.trees.peek()?;
        match (first.kind(), first.text()) {
            (Kind::Lifetime, _) => self.lifetime().map(Argument::Lifetime),
            (Kind::Number | Kind::Literal, _) | (_, "{" | "-") => {
                Some(Argument::Constant(Opaque::of_expression(self.trees.take_until(&[","]))))
            }
            _ => Some(match self.label("=") {
                Some(name) => Argument::Binding(name, self.any_type()?),
                None => Argument::Type(self.any_type()?),
            }),
        }
    }

    fn lifetime(&mut self) -> Option<Lifetime> {
        Some(Lifetime::new(self.trees.eat_kind(Kind::Lifetime)?.text()))
    }

    /// Takes `name:` or `name =`, and gives the name.
    fn label(&mut self, sign: &str) -> Option<String> {
        let [_, second, third] = self.peek();
        if second != sign || third == sign {
            return None;
        }
        let name = self.trees.eat_kind(Kind::Word)?;
        self.trees.next();
        Some(name.text().to_owned())
    }

    /// Takes an operator of two characters, or nothing.
    fn operator(&mut self, characters: [&str; 2]) -> Option<()> {
        if self.peek() != characters {
            return None;
        }
        self.trees.nth(1);
        Some(())
    }

    /// The first tokens of the next trees. Those past the end are empty.
    fn peek<const COUNT: usize>(&self) -> [&'a str; COUNT] {
        let mut ahead = self.trees.clone();
        std::array::from_fn(|_| ahead.next().map_or("", |tree| tree.text()))
    }

    /// Takes a group, and gives a parser for its inside.
    fn group(&mut self, opener: &str) -> Option<Self> {
        Some(Self { trees: self.trees.eat(opener)?.inside()?, depth: self.depth })
    }

    /// Runs `parse`, which must take all that is left.
    fn all<T>(mut self, parse: fn(&mut Self) -> Option<T>) -> Option<T> {
        let parsed = parse(&mut self)?;
        if self.trees.is_empty() { Some(parsed) } else { None }
    }

    /// Takes all that is left as a list.
    fn list<T>(mut self, item: fn(&mut Self) -> Option<T>) -> Option<List<T>> {
        let mut list = List::new(Vec::new());
        while !self.trees.is_empty() {
            list.items.push(item(&mut self)?);
            list.has_trailing_comma = !self.trees.is_empty();
            if list.has_trailing_comma {
                self.trees.eat(",")?;
            }
        }
        Some(list)
    }
}
