// Stands in for modules that a bundled library loads but tsgrox never has it use.
// TypeDoc reads these two lists while it loads.
module.exports = { bundledLanguagesInfo: [], bundledThemes: {} };
