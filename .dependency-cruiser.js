// Refuses import circles. Which top folder may import which is in eslint.config.js.

export default {
  forbidden: [
    { name: "no-circle-of-files", severity: "error", from: {}, to: { circular: true } },
    {
      name: "no-circle-of-folders",
      severity: "error",
      scope: "folder",
      from: {},
      to: { circular: true },
    },
  ],
  options: {
    exclude: "^(dist|generated|node_modules|test)/",
    // Imports of types count too.
    tsPreCompilationDeps: true,
  },
};
