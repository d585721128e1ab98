export default { paths: ['features'], import: ['dist/steps/index.js'] };
