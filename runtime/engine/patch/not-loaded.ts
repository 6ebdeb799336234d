/** Thrown where a library can only be fetched asynchronously, as in a browser. The host fetches it and tries again. */
export class LibraryNotLoaded extends Error {
  constructor(
    library: string,
    readonly load: () => Promise<void>,
  ) {
    super(`the library ${library} is not loaded: name it in the option "libraries"`);
  }
}
