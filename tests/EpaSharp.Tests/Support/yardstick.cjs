// yardstick.cjs FOLDER: serves the reference data's EPANET and its judge of results, which lie in FOLDER.
// Each line of input is a request in JSON, and is answered by a JSON string: empty, or else what is wrong.
/* global process */
const path = require('path');
const readline = require('readline');

const { openEngine } = require(path.join(process.argv[2], 'engine'));
const { readResults, compareResults, disagreements } = require(path.join(process.argv[2], 'results'));

// A new engine for each model, so that no run can leave anything to the next.
async function run(model, report, results) {
  const epanet = await openEngine();
  const reportName = epanet.output(report);
  const resultsName = epanet.output(results);
  epanet.open(epanet.input(model), reportName, resultsName);
  epanet.solveH();
  epanet.solveQ();
  epanet.report();
  epanet.close();
  epanet.collect(reportName, report);
  epanet.collect(resultsName, results);
  return '';
}

function judge(expected, actual) {
  const faults = disagreements(compareResults(readResults(expected), readResults(actual)));
  return faults.map((row) => `${row.name}: ${row.outside} of ${row.count} values are off (${row.where})`).join('; ');
}

async function serve() {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [job, ...files] = JSON.parse(line);
    try {
      console.log(JSON.stringify(await { run, judge }[job](...files)));
    } catch (error) {
      console.log(JSON.stringify(`failed: ${error}`));
    }
  }
}

serve();
