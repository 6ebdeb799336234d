/** Whose object an unknown name probably is. A `*` at the end of a word stands for any ending. */

const STARTING_PROGRAMS = 'shell command system popen pd~ py pyext py4pd pdlua pdluax tclpd sys_gui';

/** Each origin completes "It is an object of …". The first that has a name wins. */
const ORIGINS: readonly (readonly [origin: string, names: string])[] = [
  [
    'the graphics library Gem',
    `gem* pix_* part_* GEMgl* GLdefine glsl_* translate translateXYZ rotate rotateXYZ scaleXYZ color colorRGB alpha
    separator rectangle square circle triangle cube cuboid sphere sphere3d cone cylinder disk torus teapot polygon curve
    curve3d model text2d text3d light world_light spot_light camera depth ortho hsv2rgb rgb2hsv ambient diffuse specular`,
  ],
  ['the graphics library Ofelia', 'ofelia ofWindow'],
  ['the video libraries PDP and PiDiP', 'pdp_* 3dp_*'],
  [
    'the Organelle and its patches',
    'clocker clockfix midiclocker knobs-filter oled tb_peakcomp~ waveplayer~ mother organelle_*',
  ],
  ['the Bela board', 'bela* Bela* trill*'],
  ['the RjDj scene player', 'soundoutput soundinput rj_*'],
  ['rjlib', 'u_* e_* c_* m_* s_* g_* a_*'],
  ['a library for hardware, which a render cannot reach', 'comport hid hidio arduino wiimote wiringPi* joystick lpt'],
  [
    'a library that hosts plug-ins',
    'plugin~ vstplugin~ vst~ ladspa~ dssi~ fluid~ fluidsynth~ faustgen~ faustgen2~ csound6~',
  ],
  [
    'zexy',
    `atof atoi blockmirror~ blockswap~ cart2pol cart2sph date deg2rad dfreq~ envrms~ fifop freadln fwriteln index lifop
    list2lists listfind matchbox msgfile multiline~ multireceive nop~ operating_system pdf~ pol2cart pol2sph polyfun prime
    rad2deg rawprint regex relay route~ sph2cart strcmp swap~ tabminmax tavg~ time unpack~`,
  ],
  [
    'iemlib',
    `FIR~ LFO_noise~ add2_comma bpe dbtofad dollarg exp_inc f2note fadtodb fadtorms filter~ float24 gainvu~ hml_shelf~
    iem_* list2send m2f~ maverage~ parentdollarzero peakenv~ receive2list rmstofad sin_phase~ soundfile_info split3 t3_*
    toggle_mess vcf_filter~`,
  ],
  [
    'ggee',
    'button constant fofsynth~ gcanvas hlshelf inv mixer~ qread rl serialize sfwrite~ sl streamin~ streamout~ unserialize',
  ],
  [
    'maxlib',
    `allow arbran arraycopy beat beta bilex cauchy delta deny dist divmod edge expo fifo gestalt history ignore iso lifo
    linear mlife nchange netclient netdist netrec netserver nroute poisson remote rewrap subst tilt triang unroute weibull`,
  ],
  [
    'unauthorized',
    'audience~ beatify~ compressor~ cooled~ countund disto~ exciter formant~ grid mp3* pianoroll probalizer scratcher~ sonogram~ wahwah~',
  ],
  [
    'mrpeach or iemnet',
    'binfile pipelist slipdec slipenc tcpclient tcpreceive tcpsend tcpserver udpclient udpreceive udpsend',
  ],
  ['oscx', 'sendOSC dumpOSC OSCroute'],
  ['moonlib', 'absolutepath basedir dripchar gamme mknob readsfv~ relativepath sarray sfread2~ slist tabenv'],
  ['creb', 'bdiag~ blocknorm~ blosc~ cheby~ dist~ dynwav~ fdn~ lattice~ permut~ qmult~ resofilt~ xfm~'],
  ['markex', 'alternate invert multiselect oneshot randomF randF reson strcat tripleLine tripleRand'],
  ['list-abs', 'list-*'],
  ['iemmatrix', 'mtx mtx_* matrix'],
  ['iemguts', 'canvas* receivecanvas sendcanvas propertybang savebangs closebang'],
  ['pmpd', 'pmpd* mass mass2D mass3D link link2D link3D'],
  ['timbreID', 'timbreID barkSpec~ bark~ bfcc~ mfcc~ specCentroid~ specFlux~'],
  ['bsaylor', 'aenv~ partconv~ pvoc~ susloop~ zhzxh~'],
];

/** Libraries that a prefix such as `moonlib/` may name. */
const PREFIXES = `Gem ofelia pdp rj moonlib markex list-abs iemmatrix iemguts iemnet iemgui iem_tab pmpd timbreID bsaylor
  oscx mapping purepd tof flatgui flatspace ext13 motex mjlib sigpack smlib pan la-kitchen rtc jmmmp ceammc pdogg vbap
  ekext hexloader lyonpotpourri fftease`;

const wordsIn = (list: string): string[] => list.split(/\s+/);

const isListed = (list: string, name: string): boolean =>
  wordsIn(list).some((word) => (word.endsWith('*') ? name.startsWith(word.slice(0, -1)) : name === word));

/** Whether it is `[shell]` or another object that runs programs or scripts, with any prefix. */
export const startsPrograms = (name: string): boolean => isListed(STARTING_PROGRAMS, name.replace(/^.*\//, ''));

export function originOf(name: string): string | undefined {
  const [first, rest] = name.split('/') as [string, string?];
  if (rest !== undefined) return first === 'Gem' ? ORIGINS[0][0] : isListed(PREFIXES, first) ? first : undefined;
  return ORIGINS.find(([, names]) => isListed(names, name))?.[0];
}
