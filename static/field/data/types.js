/** The shapes that the server sends and the tablet stores. This module holds types only. */

/** @typedef {Record<string, any>} Values */

/**
 * @typedef {object} Field
 * @property {string} name
 * @property {string} label
 * @property {string} kind
 * @property {boolean} required
 * @property {any} default
 * @property {string} unit
 * @property {string} help
 * @property {Record<string, string>} choices
 * @property {string} code_list
 * @property {string} refers_to
 * @property {[number, number] | null} limits
 * @property {[number, number] | null} usual
 * @property {number} max_length
 * @property {boolean} blind
 */

/**
 * @typedef {object} Form
 * @property {string} name
 * @property {string} label
 * @property {string} plural
 * @property {string} help
 * @property {Field[]} fields
 * @property {string[]} parents
 * @property {string[]} shared_by
 * @property {string[]} [split_by] Absent from a setup that was stored by 1.0.0.
 * @property {string} tally
 * @property {string[]} [tallies] The fields that are counted in steps. Version 1.0.0 sent only `tally`.
 */

/** @typedef {{code: string, label: string, details: Values, retired: boolean}} Code */
/** @typedef {{id: string, name: string, kind?: string, retired: boolean}} Place */
/** @typedef {{id: string, prefix: string, first: number, last: number, digits: number, colour: string}} Lot */

/**
 * @typedef {object} Protocol
 * @property {boolean} tags_at_weir
 * @property {boolean} head_tag_on_adipose_clip
 * @property {number | null} scale_goal
 * @property {number} scales_per_card
 * @property {number | null} broodstock_limit
 */

/**
 * @typedef {object} SeasonListing
 * @property {string} id
 * @property {string} project_name
 * @property {number} year
 * @property {string} kind
 * @property {boolean} locked
 * @property {boolean} simulated
 * @property {string} project
 * @property {string} [role]
 */

/**
 * @typedef {object} SeasonRules
 * @property {string} time_zone
 * @property {number} cutover_hour
 * @property {string | null} start_date
 * @property {string | null} end_date
 * @property {string} species
 * @property {string[]} counted_species
 * @property {string} length_type
 * @property {Protocol} protocol
 */

/**
 * @typedef {object} Setup
 * @property {string | number} setup_revision
 * @property {SeasonListing & SeasonRules} season
 * @property {Form[]} forms
 * @property {Place[]} sites
 * @property {Place[]} reaches
 * @property {Record<string, Code[]>} codes
 * @property {Lot[]} tag_lots
 * @property {{sites: number[], zone: number}} [longitudes] Version 1.0.0 sent none.
 */

/** @typedef {{username: string, name: string}} Person */

/**
 * @typedef {object} Account
 * @property {Person} user
 * @property {string} server_time
 * @property {SeasonListing[]} seasons
 * @property {Record<string, Person[]>} [crews] Who may record, by project. Version 1.0.0 kept none.
 */

/** The server's names for the changes that a pulled record shows. @typedef {{changes?: string[]}} Seen */

/**
 * A record. One with a `state` has changes that the server has not applied.
 * @typedef {object} Entry
 * @property {string} form
 * @property {string} id
 * @property {number} version
 * @property {boolean} voided
 * @property {Values} values
 * @property {Seen} [seen]
 * @property {Record<string, number>} [hours] A weir count's steps that the server has, by local hour.
 * @property {"waiting" | "held"} [state]
 */

/**
 * @typedef {object} Change
 * @property {string} form
 * @property {string} record
 * @property {"create" | "update" | "increment" | "void" | "restore"} action
 * @property {number} base_version
 * @property {Seen} [seen]
 * @property {Values} values
 */

/**
 * @typedef {object} Stamp
 * @property {string} id
 * @property {number} payload_version
 * @property {string} device
 * @property {number} sequence
 * @property {string} recorded_at
 * @property {string} [author] The username of whoever held the tablet. Version 1.0.0 kept none.
 */

/** @typedef {Change & Stamp} Operation */

/**
 * @typedef {object} Result
 * @property {string} id
 * @property {"applied" | "conflict" | "held" | "discarded"} status
 * @property {string} message
 * @property {string | null} [cursor] That of the reply that brought it. Version 1.0.0 kept none.
 */

/** @typedef {Operation & {season: string, result?: Result}} Queued */

/**
 * @typedef {object} Reply
 * @property {Result[]} results
 * @property {Entry[]} records
 * @property {Record<string, string>} aliases
 * @property {string[]} held
 * @property {string | null} cursor
 * @property {boolean} more
 * @property {string | number} setup_revision
 */

/**
 * Something to tell the crew. `fix` offers values that would answer it.
 * @typedef {object} Notice
 * @property {"error" | "warning" | "info"} level
 * @property {string} text
 * @property {{label: string, values: Values}} [fix]
 */

export {};
