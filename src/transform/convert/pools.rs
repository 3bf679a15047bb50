//! Notes the pools that the target's comments cannot hold.

use super::Conversion;
use crate::grammar::DefaultPool;
use crate::source::Stop;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn note_lost(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    let target = conversion.target;
    let pools = draft.origin.default_pools.iter();
    let lost: Vec<&DefaultPool> = pools
        .filter(|own| !target.dialect.keeps_pool(own))
        .collect();
    if let Some(first) = lost.first() {
        let rules = lost.iter().map(|pool| pool.rule).collect();
        draft.lose(LossKind::Pools(target, rules), Some(first.span));
    }
    Ok(())
}
