// All that TypeDoc reads of its highlighter while it loads.
module.exports = { bundledLanguagesInfo: [], bundledThemes: {} };
