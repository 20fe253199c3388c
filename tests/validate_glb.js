// node validate_glb.js VALIDATOR_FOLDER FILE...: prints each file's errors and warnings as JSON.
const fs = require("fs");
const [folder, ...files] = process.argv.slice(2);
const validator = require(folder);

Promise.all(files.map((file) => validator.validateBytes(new Uint8Array(fs.readFileSync(file)), { maxIssues: 0 })))
  .then((reports) => reports.map((report) => report.issues.messages.filter((issue) => issue.severity <= 1)))
  .then((issues) => console.log(JSON.stringify(issues)));
