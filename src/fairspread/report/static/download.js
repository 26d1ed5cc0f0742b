// Save rows as CSV.

function csvCell(value) {
  if (value === null) return "";
  if (typeof value !== "string") return String(value);
  // A spreadsheet runs text that starts like a formula, quoted or not. Where it splits lines at
  // semicolons or tabs instead of commas, so does text that follows one.
  const inert = value.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return `"${inert.replace(/"/g, '""')}"`;
}

function downloadCsv(name, header, rows) {
  const lines = [header, ...rows].map((row) => row.map(csvCell).join(",") + "\r\n");
  // The byte-order mark tells Excel that the file is UTF-8.
  const file = new Blob(["\ufeff", ...lines], { type: "text/csv;charset=utf-8" });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(file);
  link.download = `${name}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
