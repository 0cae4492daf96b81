/** What a validation is given. Each file in this folder with a default export is one. */
export interface ValidationContext {
  /** The folder of outside data. */
  dataDir: string;
  /** Where to write tables, plots and scenes. Not committed. */
  outDir: string;
  /** Runs Python, with the packages in requirements.txt, and returns what it printed. */
  python(args: string[]): string;
  /** Records a check that has to hold. `detail` gives the measured value. */
  check(name: string, passed: boolean, detail: string): void;
  /** Records a research target, which is reported whether it is met or missed and never fails the run. */
  target(name: string, met: boolean, detail: string): void;
}

export type Validation = (context: ValidationContext) => Promise<void>;
