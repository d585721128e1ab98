export default { import: ['dist/steps/index.js'], tags: 'not @command' };
