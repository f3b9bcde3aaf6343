import { useMutation } from "@tanstack/react-query";
import { Fragment, type ReactNode, useEffect, useRef, useState } from "react";
import { ApiError, type Issue } from "~/api/errors";
import { refresh } from "~/api/queries";
import { useWorkspace } from "~/api/workspace";
import { isWithin, unparsedIn } from "~/editor/session/values";
import { type Fields, same } from "~/lib/json";
import { Button } from "~/ui/Button";
import { Notice, Problem } from "~/ui/Notice";
import { valueAt, withValueAt } from "./paths";
import type { Question, Questions } from "./question";
import { QuestionView } from "./QuestionView";
import { useUnsavedMark } from "./unsaved";

/** Stops a save to show a report. The same answers, sent again, pass it, unless it is `final`. */
export type Review = (report: ReactNode, final?: boolean) => void;

export interface Saving<Body> {
  review: Review;
  /** The answers that the person changed. An update sends these alone, so as not to undo somebody else's. */
  changes: Partial<Body>;
}

export interface FormProps<Body> {
  questions: Questions | ((values: Fields) => Questions);
  /** What is not edited follows these as they change. */
  values?: object;
  /** Gets the answers to the questions that are shown. One that was cleared is null. */
  save: (body: Body, saving: Saving<Body>) => Promise<unknown>;
  submitLabel: string;
  /** What the button says while a report is shown. */
  reviewedLabel?: string;
  danger?: boolean;
  readOnly?: boolean;
  intro?: ReactNode;
  onChange?: () => void;
  onSaved?: () => void;
}

class Report extends Error {
  readonly content: ReactNode;
  readonly final: boolean;

  constructor(content: ReactNode, final = false) {
    super("A report waits to be read.");
    this.content = content;
    this.final = final;
  }
}

function faultsIn(asked: Question[], values: Fields): Issue[] {
  return asked.flatMap(({ slug, required }) => (required && (valueAt(values, slug) ?? "") === "" ? [{ path: slug, code: "required", message: "" }] : unparsedIn(valueAt(values, slug), slug)));
}

function answersTo(asked: Question[], values: Fields): Fields {
  return asked.reduce((all, { slug }) => (valueAt(values, slug) === undefined ? all : withValueAt(all, slug, valueAt(values, slug))), {});
}

/** A form for one record. The server's errors appear at their questions, and the answers stay. */
export function RecordForm<Body>({ questions, save, submitLabel, reviewedLabel, danger, readOnly = false, intro, onChange, onSaved, ...props }: FormProps<Body>) {
  const { defaultLocale } = useWorkspace();
  const form = useRef<HTMLFormElement>(null);
  const markUnsaved = useUnsavedMark();
  const [edits, setEdits] = useState<[slug: string, value: unknown][]>([]);
  const given = edits.reduce<Fields>((all, [slug, value]) => withValueAt(all, slug, value), { ...props.values });
  const [mended, setMended] = useState<string[]>([]);
  const asked = (typeof questions === "function" ? questions(given) : questions).filter((question) => question !== false && question !== undefined);
  const values = asked.reduce((all, { slug, suggest }) => (suggest && valueAt(all, slug) === undefined ? withValueAt(all, slug, suggest(all)) : all), given);

  const submission = useMutation({
    async mutationFn(reviewed: boolean) {
      const issues = faultsIn(asked, values);
      if (issues.length > 0) throw new ApiError("VALIDATION_ERROR", 400, undefined, { issues });
      const changed = asked.filter(({ slug }) => !same(valueAt(values, slug), valueAt(props.values, slug)));
      const review: Review = (report, final) => {
        if (final || !reviewed) throw new Report(report, final);
      };
      markUnsaved(false);
      await save(answersTo(asked, values) as Body, { review, changes: answersTo(changed, values) as Partial<Body> });
      await refresh();
      return edits;
    },
    onMutate: () => setMended([]),
    onError: () => markUnsaved(edits.length > 0),
    onSuccess(saved) {
      setEdits((all) => all.filter((edit) => !saved.includes(edit)));
      onSaved?.();
    },
  });
  const { error } = submission;
  const report = error instanceof Report && mended.length === 0 ? error : undefined;
  const issues = error instanceof ApiError ? error.issues : [];
  const allPlaced = issues.length > 0 && issues.every(({ path }) => asked.some(({ slug }) => isWithin(path, slug)));
  useEffect(() => {
    if (!error) return;
    const faulty = form.current?.querySelector<HTMLElement>("[data-invalid] :is(input, textarea, select, button)");
    // What belongs to no question is shown above the button, which it may have pushed out of sight.
    if (faulty) faulty.focus();
    else form.current?.lastElementChild?.scrollIntoView({ block: "nearest" });
  }, [error]);

  function answer({ slug, clears }: Question, value: unknown) {
    const made: typeof edits = clears ? [[slug, value], [clears, null]] : [[slug, value]];
    setEdits((all) => [...all.filter(([earlier]) => !made.some(([later]) => isWithin(earlier, later))), ...made]);
    markUnsaved(true);
    setMended((slugs) => (slugs.includes(slug) ? slugs : [...slugs, slug]));
    onChange?.();
  }
  return (
    <form
      ref={form}
      noValidate
      className="grid grid-cols-2 gap-x-3 gap-y-4 [--bar:-0.25rem] *:col-span-2"
      onSubmit={(event) => {
        event.preventDefault();
        // A dialog that a control opened has a form of its own, and React bubbles out of it.
        if (event.target === event.currentTarget && !submission.isPending) submission.mutate(report?.final === false);
      }}
    >
      {intro && <div className="grid grid-cols-1 gap-2">{intro}</div>}
      {asked.map((question) => (
        <Fragment key={question.slug}>
          {question.section && <h2 className="border-t pt-4 text-lead font-semibold first:border-0 first:pt-0">{question.section}</h2>}
          <div className={question.half ? `sm:col-span-1! [&_input]:max-w-none ${question.half === "first" ? "sm:col-start-1!" : ""}` : ""}>
            <QuestionView
              question={question}
              value={valueAt(values, question.slug)}
              onChange={(value) => answer(question, value)}
              issues={mended.includes(question.slug) ? [] : issues.filter(({ path }) => isWithin(path, question.slug))}
              readOnly={readOnly}
              locale={defaultLocale}
            />
          </div>
        </Fragment>
      ))}
      {report && <Notice tone={report.final ? "bad" : "warn"}>{report.content}</Notice>}
      {!(error instanceof Report) && !allPlaced && <Problem error={error} />}
      {!readOnly && (
        <Button type="submit" look={danger ? "danger" : "primary"} className="justify-self-end" busy={submission.isPending}>{report && !report.final ? reviewedLabel : submitLabel}</Button>
      )}
    </form>
  );
}
