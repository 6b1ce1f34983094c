// Stands in for modules that a bundled library loads but tsgrox never has it use.
module.exports = {};
