//! Left factoring: `a: x y | x z` becomes `a: x a_rest` and `a_rest: y | z`.

use std::collections::{HashMap, VecDeque};

use super::{Alternative, Draft, without_repeats};
use crate::workbench::Exhausted;

impl Draft<'_> {
    pub fn factor_prefixes(&mut self) -> Result<(), Exhausted> {
        let mut pending = VecDeque::from(self.nonterminals());
        while let Some(left) = pending.pop_front() {
            let (mut families, mut by_first) = (Vec::<Vec<Alternative>>::new(), HashMap::new());
            for alternative in without_repeats(std::mem::take(&mut self.alternatives[left])) {
                let index =
                    *by_first.entry(alternative.right.first().copied()).or_insert(families.len());
                families.resize_with(families.len().max(index + 1), Vec::new);
                families[index].push(alternative);
            }
            for mut family in families {
                if family.len() == 1 {
                    self.alternatives[left].append(&mut family);
                    continue;
                }
                let model = &family[0].right;
                let is_common =
                    |&at: &usize| family.iter().all(|it| it.right.get(at) == Some(&model[at]));
                let length = (0..model.len()).take_while(is_common).count();
                let rest = self.add_nonterminal(left, "rest");
                self.alternatives[left]
                    .push(Alternative::new([&model[..length], &[rest]].concat()));
                for alternative in &family {
                    let remainder =
                        self.charge(alternative.rewritten(alternative.right[length..].to_vec()))?;
                    self.alternatives[rest].push(remainder);
                }
                pending.push_back(rest);
            }
        }
        Ok(())
    }
}
