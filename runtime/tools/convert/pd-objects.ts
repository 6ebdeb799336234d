/** What conversion must know of vanilla Pd's objects. */

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** Control objects that nothing can reach but their cords and that do nothing at load: their order is immaterial. */
export const SELF_CONTAINED = names(`
  bang b float f int i symbol list trigger t pack unpack route select sel moses spigot change swap fswap until print
  send s makefilename metro delay del line pipe timer poly makenote stripnote bag tabread tabread4 tabwrite
  + - * / % pow max min div mod == != > < >= <= & && | || << >> clip wrap abs sqrt exp log sin cos tan atan atan2
  mtof ftom powtodb dbtopow rmstodb dbtorms`);

const OTHERS = names(`
  loadbang receive r value v random expr cputime realtime trace text array table scalar qlist textfile savestate
  soundfiler file pdcontrol openpanel savepanel key keyup keyname netsend netreceive fudiparse fudiformat oscparse
  oscformat declare namecanvas inlet outlet clone pd page template struct pointer get set element getsize setsize append
  drawcurve drawpolygon filledcurve filledpolygon drawnumber drawsymbol drawtext plot
  bng tgl toggle nbx my_numbox hsl hslider vsl vslider hradio vradio hdl vdl rdb radiobut radiobutton vu cnv my_canvas
  notein ctlin pgmin bendin touchin polytouchin midiin sysexin midirealtimein
  noteout ctlout pgmout bendout touchout polytouchout midiout
  +~ -~ *~ /~ max~ min~ pow~ log~ exp~ abs~ clip~ wrap~ sqrt~ rsqrt~ q8_sqrt~ q8_rsqrt~ mtof~ ftom~ rmstodb~ dbtorms~
  powtodb~ dbtopow~ fft~ ifft~ rfft~ rifft~ framp~ expr~ fexpr~ adc~ dac~ sig~ line~ vline~ threshold~ snapshot~
  vsnapshot~ bang~ samplerate~ send~ s~ receive~ r~ throw~ catch~ block~ switch~ readsf~ writesf~ print~ env~
  phasor~ cos~ osc~ noise~ tabwrite~ tabplay~ tabread~ tabread4~ tabosc4~ tabsend~ tabreceive~ vcf~ hip~ lop~ slop~ bp~
  biquad~ samphold~ rpole~ rzero~ rzero_rev~ cpole~ czero~ czero_rev~ delwrite~ delread~ delread4~ vd~ inlet~ outlet~
  output~ hilbert~ complex-mod~ rev1~ rev2~ rev3~ bob~ lrshift~ loop~ sigmund~ bonk~ fiddle~ choice pique pd~ stdout`);

/** The objects that came after Pd 0.53, each with its version. */
const ADDED_IN: ReadonlyMap<string, number> = new Map(
  Object.entries({ 'snake~': 54, 'snake_in~': 54, 'snake_out~': 54, vpointer: 56 }),
);

/** Whether Pd has an object of this name, built in or among its extras. */
export const isInPd = (name: string, version = Infinity): boolean =>
  SELF_CONTAINED.has(name) || OTHERS.has(name) || (ADDED_IN.has(name) && ADDED_IN.get(name)! <= version);

/** In Pd, the right inlet of these takes a signal only if the box has no argument. */
export const SIGNAL_UNLESS_ARGUMENT = names('+~ -~ *~ /~ max~ min~ pow~ log~');

/** The inlets from this one on take a signal here, but only floats in Pd. */
export const FIRST_FLOAT_INLET: ReadonlyMap<string, number> = new Map(
  Object.entries({ 'hip~': 1, 'bp~': 1, 'clip~': 1, 'vcf~': 2, 'delread~': 0, 'sig~': 0 }),
);
