/** The names of the objects of release 0.1. This list never changes. A colon stands for a space. */
const NAMES = `
  noises~ noiseosc~ pink~ sparse~ velvet~ sign~ crackle~ vinyl~ tapehiss~ asperity~ envfollow~ lores~ noisegen~ gain~
  pan~ xfade~ svf~ lowshelf~ highshelf~ peak~ sig~ osc~ phasor~ noise~ line~ vline~ +~ -~ *~ /~ min~ max~ pow~ log~
  clip~ abs~ wrap~ cos~ sqrt~ q8_sqrt~ rsqrt~ q8_rsqrt~ exp~ mtof~ ftom~ dbtorms~ rmstodb~ dbtopow~ powtodb~ delwrite~
  delread~ delread4~ vd~ send~ s~ receive~ r~ throw~ catch~ samphold~ threshold~ env~ snapshot~ vsnapshot~ bang~
  samplerate~ print~ lop~ hip~ bp~ slop~ vcf~ biquad~ rpole~ rzero~ rzero_rev~ cpole~ czero~ czero_rev~ tabread~
  tabread4~ tabosc4~ tabplay~ tabreceive~ tabwrite~ tabsend~ fft~ ifft~ rfft~ rifft~ framp~ expr expr~ fexpr~
  soundfiler readsf~ writesf~ loadbang bang b float f int i symbol value v trigger t pack unpack swap fswap route
  select sel moses spigot change until send s receive r print metro delay del line timer pipe + - * / pow log max min
  == != > < >= <= & | && || << >> % mod div atan2 clip abs sqrt exp wrap sin cos tan atan mtof ftom dbtorms rmstodb
  dbtopow powtodb random bng tgl toggle nbx my_numbox hsl hslider vsl vslider hradio rdb radiobut radiobutton vradio
  hdl vdl vu cnv my_canvas list:append list list:prepend list:store list:split list:trim list:length list:fromsymbol
  list:tosymbol table array:define array array:d tabread tabread4 tabwrite array:size array:get array:set array:sum
  array:max array:min array:quantile array:random text:define text text:d text:get text:set text:insert text:delete
  text:size text:tolist text:fromlist text:search text:sequence qlist textfile struct scalar:define scalar scalar:d
  drawpolygon filledpolygon drawcurve filledcurve drawtext drawnumber drawsymbol plot pointer get set append element
  getsize setsize makenote stripnote poly bag notein ctlin pgmin bendin touchin polytouchin midiin sysexin
  midirealtimein noteout ctlout pgmout bendout touchout polytouchout midiout makefilename fudiformat fudiparse
  oscformat oscparse file:handle file file:define file:which file:glob file:stat file:isfile file:isdirectory
  file:size file:mkdir file:copy file:move file:delete file:patchpath file:normalize file:isabsolute file:split
  file:join file:splitext file:splitname namecanvas pdcontrol savestate trace realtime cputime key keyup keyname
  openpanel savepanel netsend netreceive bob~ loop~ lrshift~ choice output~ hilbert~ complex-mod~ rev1~ rev2~ rev3~
  dac~ adc~ inlet outlet inlet~ outlet~ clone block~ switch~ declare`;

const names = new Set(
  NAMES.trim()
    .split(/\s+/)
    .map((name) => name.replace(':', ' ')),
);

/** Any later name gives way to an abstraction, so that adding an object never changes a patch that already ran. */
export const isInFirstRelease = (name: string): boolean => names.has(name) || name.startsWith('#');
