// The backend of a plugin that shows all of Block Kit. It runs in the sandbox.
const html = "<img src=x onerror=alert(1)>";
const options = ["Red", "Green"].map((label) => ({ label, value: label.toLowerCase() }));
const input = (type, label, more) => ({ type, label, action_id: label.toLowerCase(), ...more });
const button = (label, more) => input("button", label, more);
const day = (n) => Date.UTC(2026, 0, n);
const series = [3, 5].map((n) => ({ name: `Series ${n}`, data: [1, 2, 3, 4, 5, 6].map((d) => [day(d), ((d * n) % 7) * 10]) }));
const chart = (config) => ({ type: "chart", config: { height: 180, ...config } });
const custom = (echarts) => chart({ chart_type: "custom", options: echarts });
const form = (...fields) => ({ type: "form", fields, submit: { label: "Send", action_id: "send" } });

const everything = [
  { type: "header", text: "Every block" },
  { type: "section", text: `**Bold** and \`code\` and ${html}\n\`\`\`js\nfenced\n\`\`\``, accessory: button("Slow") },
  { type: "banner", style: "warning", text: "Mind the gap" },
  { type: "stats", stats: [{ label: "Visits", value: 12345, trend: "up", description: "This week" }, { label: "Bounces", value: "4", trend: "down" }] },
  { type: "columns", columns: [[{ type: "fields", fields: [{ label: "Markup", value: html }] }], [{ type: "meter", label: "Quota", value: 40 }], null] },
  chart({ chart_type: "timeseries", series, gradient: true, y_axis_name: "Views", markers: [{ at: day(3), label: "Launch" }], thresholds: [{ value: 45, label: "Goal" }] }),
  { type: "columns", columns: [[custom({ xAxis: { data: ["A", "B"] }, series: [{ type: "bar", data: [1, 3] }] })], [custom({ series: [{ type: "pie", data: [{ name: "Tea", value: 3 }, { name: "Milk", value: 1 }] }] })]] },
  custom({ series: [{ type: "sankey" }] }),
  { type: "table", page_action_id: "turn", next_cursor: "two", columns: [{ key: "n", label: "Count", format: "number", sortable: true }, { key: "s", label: "State", format: "badge" }], rows: [{ n: 1200, s: "new" }] },
  { type: "divider" },
  { type: "actions", elements: [button("Wipe", { value: 7, style: "danger", confirm: { title: "Sure?", text: html, confirm: "Yes", deny: "No" } }), input("select", "Filter", { options })] },
  { type: "tab", panels: [{ label: "One", blocks: [{ type: "code", code: html }] }, { label: "Two", blocks: [{ type: "image", url: "/admin/icon.svg", alt: "Logo" }] }] },
  { type: "accordion", label: "More", default_open: true, blocks: [{ type: "empty", title: "No jobs", command_line: "make jobs" }, { type: "image", url: "javascript:alert(1)" }, { type: "hologram" }, { type: "table" }] },
  form(
    input("text_input", "Note"), input("number_input", "Amount", { min: 1 }), input("secret_input", "Key", { has_value: true }), input("toggle", "Advanced"),
    input("date_input", "Day", { condition: { field: "advanced", eq: true } }), input("select", "List", { optionsRoute: "lists/all" }), input("checkbox", "Colours", { options }),
    input("radio", "Tint", { options }), input("combobox", "Shade", { options }), input("repeater", "Links", { min_items: 1, fields: [input("text_input", "Href")] }), input("media_picker", "Cover"),
  ),
];

async function admin({ input: sent }, ctx) {
  if (sent.page === "widget:broken") throw new Error("Out of order");
  if (sent.values?.note === "once" && !(await ctx.kv.get("tried"))) {
    await ctx.kv.set("tried", true);
    throw new Error("Not this time");
  }
  if (sent.action_id === "wipe") await ctx.content.create("notes", { title: "Wiped" });
  const echo = { type: "context", text: `Got ${sent.action_id ?? sent.type} ${JSON.stringify(sent.values ?? sent.value ?? sent.entry ?? null)}` };
  return { blocks: [echo, ...(sent.page === "/" ? everything : [form(input("text_input", "Note"))])], toast: sent.values && { message: "Taken", type: "success" } };
}

function beforeSave({ content }) {
  if (content.title === "Veto") throw new Error("No vetoes");
  if (content.title === "Crash") return content.no.such;
  return content.title ? { ...content, title: content.title.replace("(c)", "©") } : content;
}

export default {
  hooks: { "content:beforeSave": { errorPolicy: "abort", handler: beforeSave } },
  routes: { admin, "lists/all": () => ({ items: [{ id: "a", name: "Letters" }] }) },
};
