//! A declaration can pop, but cannot then change the mode again. Mostly it need not: if a mode is
//! always left in that way, what its push has saved is never used, and it can simply be begun.

use super::modes::Layout;
use crate::import::bison::effect::Change;

pub fn drop_needless_pushes(layout: &mut Layout) {
    for mode in (0..layout.modes.len()).filter(|&it| it != layout.start) {
        let (mut is_needless, mut is_left_so) = (layout.parser_changes.is_empty(), false);
        for (&from, behaviour) in layout.behaviours.iter().flatten() {
            for effect in behaviour.effects() {
                is_needless &= !effect.changes.contains(&Change::Begin(mode));
                match effect.changes[..] {
                    _ if from != mode => {}
                    [Change::Pop, _, ..] => is_left_so = true,
                    [Change::Pop | Change::Begin(_), ..] => is_needless = false,
                    _ => {}
                }
            }
        }
        if !is_needless || !is_left_so {
            continue;
        }
        for (&from, behaviour) in layout.behaviours.iter_mut().flatten() {
            for (_, effect) in behaviour.cases.iter_mut().flat_map(|case| &mut case.endings) {
                let old = std::mem::take(&mut effect.changes);
                let skipped = usize::from(from == mode && old.first() == Some(&Change::Pop));
                for &change in &old[skipped..] {
                    let change =
                        if change == Change::Push(mode) { Change::Begin(mode) } else { change };
                    change.append_to(&mut effect.changes);
                }
            }
        }
    }
}
