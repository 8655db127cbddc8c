/** The text of a row's cells, by column name. @typedef {Record<string, string>} Cells */

/**
 * @typedef {object} Column
 * @property {string} name
 * @property {string} label
 * @property {string} unit
 * @property {string} kind
 * @property {string} help
 * @property {boolean} required
 * @property {boolean} onPaper
 * @property {{text: string, spellings: string[]}[]} choices
 */

/**
 * @typedef {object} Protocol
 * @property {Cells} usual
 * @property {boolean} givesTags
 * @property {string} markOfTheDay
 * @property {boolean} carriesMaturity
 * @property {number} scalesPerCard
 * @property {{prefix: string, digits: number, first: number, last: number, colour: string}[]} lots
 */

/** A line as the server has it. @typedef {{id: string, url: string, voided: boolean, cells: Cells, warnings: string[]}} Line */

/**
 * What `weirlog/desk/record/lines.py` puts in the page.
 * @typedef {object} Setup
 * @property {string} title
 * @property {string} url
 * @property {string} saveUrl
 * @property {number} rowsARequest
 * @property {string} kindOfSheet Sheets of one kind show the same columns.
 * @property {Column[]} columns
 * @property {Protocol} protocol
 * @property {Line[]} lines
 * @property {number} leftOut
 */

/** @typedef {{key: string, id: string | null, cells: Cells, was: Cells, voided: boolean | null}} SentRow */
/** A fault of the whole row is under a blank name. @typedef {{line: Line | null, faults: Cells}} Answer */

/**
 * @typedef {object} Row
 * @property {string} key
 * @property {number} order
 * @property {Line | null} line
 * @property {Cells} typed What the server does not have yet.
 * @property {boolean | null} struck Null, unless it is to be voided or restored.
 * @property {"typing" | "pasted" | "ready" | "refused"} state What is to become of anything unsaved.
 * @property {boolean} isOpen Whether its untyped cells still follow the suggestions.
 * @property {SentRow | null} sent It is sent again unchanged until the server answers, so it is stored once.
 * @property {Cells} faults
 * @property {string[]} warnings
 */

export {};
