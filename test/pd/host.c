/* A scheduler plug-in that makes an installed Pure Data render one patch offline.
 *
 *   pd -nogui -schedlib host        with PD_DIR, PD_FILE, PD_RATE, PD_CHANNELS, PD_BLOCKS,
 *                                   PD_OUT and optionally PD_IN in the environment
 *
 * PD_IN and PD_OUT are raw interleaved float32. [print] goes to stdout, Pd's console to stderr.
 * Objects that reach outside the process are replaced by one that ends the run when it is used. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <m_pd.h>
#include <m_imp.h>
#include <g_canvas.h>
#include <s_stuff.h>

enum { BLOCK = 64, MAX_CHANNELS = 64, EXIT_REACHED_OUTSIDE = 3 };

typedef struct { t_object object; char prefix[MAXPDSTRING]; } t_printer;
static t_class *printer_class, *outside_class;

static void *printer_new(t_symbol *name, int argc, t_atom *argv) {
  t_printer *self = (t_printer *)pd_new(printer_class);
  char word[MAXPDSTRING];
  strcpy(self->prefix, argc ? "" : "print");
  for (int i = 0; i < argc && strlen(self->prefix) < 400; i++) {
    atom_string(argv + i, word, 400);
    if (i) strcat(self->prefix, " ");
    strcat(self->prefix, word);
  }
  if (!strcmp(self->prefix, "-n")) self->prefix[0] = 0;
  else strcat(self->prefix, ": ");
  return self;
}

static void printer_anything(t_printer *self, t_symbol *selector, int argc, t_atom *argv) {
  char word[MAXPDSTRING];
  if (selector == &s_list && argc == 0) selector = &s_bang;
  if (selector == &s_list && argc == 1 && argv->a_type == A_SYMBOL) selector = &s_symbol;
  int bare = (selector == &s_list || selector == &s_float) && argv->a_type == A_FLOAT;
  printf("%s%s", self->prefix, bare ? "" : selector->s_name);
  for (int i = 0; i < argc; i++) {
    atom_string(argv + i, word, sizeof word);
    printf("%s%s", bare && i == 0 ? "" : " ", word);
  }
  putchar('\n');
}

static void *outside_new(t_symbol *name, int argc, t_atom *argv) { return pd_new(outside_class); }
static void outside_anything(void *self, t_symbol *s, int argc, t_atom *argv) { exit(EXIT_REACHED_OUTSIDE); }

/* Pd's own "dsp" and "audio-dialog" reopen the audio device, which would take the channels away. */
static void switch_dsp(void *self, t_symbol *s, int argc, t_atom *argv) {
  if (argc == 0) return;
  if (atom_getfloat(argv) == 0) canvas_suspend_dsp();
  else if (!pd_getdspstate()) canvas_resume_dsp(1);
}
static void ignore(void *self, t_symbol *s, int argc, t_atom *argv) {}

static void replace_objects(void) {
  static const char *outside[] = {"netsend", "netreceive", "file", "pd~", "stdout", "writesf~",
                                  "openpanel", "savepanel", "realtime", "cputime", NULL};
  class_addmethod(glob_pdobject, (t_method)switch_dsp, gensym("dsp"), A_GIMME, 0);
  class_addmethod(glob_pdobject, (t_method)ignore, gensym("audio-dialog"), A_GIMME, 0);
  printer_class = class_new(gensym("print"), (t_newmethod)printer_new, 0, sizeof(t_printer), 0, A_GIMME, 0);
  class_addanything(printer_class, printer_anything);
  outside_class = class_new(gensym("outside"), 0, 0, sizeof(t_object), 0, 0);
  class_addanything(outside_class, outside_anything);
  for (const char **name = outside; *name; name++)
    class_addcreator((t_newmethod)outside_new, gensym(*name), A_GIMME, 0);
}

int pd_extern_sched(char *flags) {
  static float frames[BLOCK * MAX_CHANNELS];
  int channels = atoi(getenv("PD_CHANNELS"));
  FILE *in = getenv("PD_IN") ? fopen(getenv("PD_IN"), "rb") : NULL;
  FILE *out = fopen(getenv("PD_OUT"), "wb");
  if (!out || channels > MAX_CHANNELS) return 1;
  setvbuf(out, NULL, _IOFBF, 1 << 18);

  replace_objects();
  sys_setchsr(channels, channels, atoi(getenv("PD_RATE")));
  if (!glob_evalfile(0, gensym(getenv("PD_FILE")), gensym(getenv("PD_DIR")))) return 1;
  canvas_resume_dsp(1);

  t_sample *soundin = get_sys_soundin(), *soundout = get_sys_soundout();
  for (long blocks = atol(getenv("PD_BLOCKS")); blocks > 0; blocks--) {
    if (in) {
      memset(frames, 0, sizeof(float) * BLOCK * channels);
      if (!fread(frames, sizeof(float), BLOCK * channels, in)) clearerr(in);
      for (int i = 0; i < BLOCK * channels; i++) soundin[i % channels * BLOCK + i / channels] = frames[i];
    }
    memset(soundout, 0, sizeof(t_sample) * BLOCK * channels);
    sched_tick();
    for (int c = 0; c < channels; c++)
      for (int i = 0; i < BLOCK; i++) frames[i * channels + c] = soundout[c * BLOCK + i];
    fwrite(frames, sizeof(float), BLOCK * channels, out);
  }
  return fclose(out) != 0;
}
