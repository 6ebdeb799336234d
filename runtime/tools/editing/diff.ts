/** Whether a `.patch` file is a diff, as git, diff and their kin write them, and so none of ours. */
export const isDiff = (text: string): boolean =>
  /^(diff -[-a-zA-Z]|Index: |From [\da-f]{40} |@@ -\d|--- .*\r?\n\+\+\+ |\*\*\* .*\r?\n--- )/m.test(text);
