export default { import: ['dist/steps/index.js'] };
