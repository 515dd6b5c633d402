!DIR$ NOFREEFORM
C     phasemat for ABAQUS/Explicit, in single or double precision:
C
C         abaqus job=NAME user=phasemat_vumat.f double=both
C
C     with abaqus_v6.env in the same folder. On Windows, rename this
C     file to phasemat_vumat.for.
C
C     Old releases pass the scalars lanneal and dt for jInfoArray and
C     dtArray. The library tells which by what it finds there. To keep
C     it from looking in such a release, set kInfoArray below to 0.
C
      subroutine vumat(nblock, ndir, nshr, nstatev, nfieldv, nprops,
     &    jInfoArray, stepTime, totalTime, dtArray, cmname, coordMp,
     &    charLength, props, density, strainInc, relSpinInc, tempOld,
     &    stretchOld, defgradOld, fieldOld, stressOld, stateOld,
     &    enerInternOld, enerInelasOld, tempNew, stretchNew, defgradNew,
     &    fieldNew, stressNew, stateNew, enerInternNew, enerInelasNew)
      include 'vaba_param.inc'
      parameter (kInfoArray = 1)
      character(len=80) cmname
      dimension jInfoArray(*), dtArray(*), coordMp(*), charLength(*),
     &    props(*), density(*), strainInc(*), relSpinInc(*), tempOld(*),
     &    stretchOld(*), defgradOld(*), fieldOld(*), stressOld(*),
     &    stateOld(*), enerInternOld(*), enerInelasOld(*), tempNew(*),
     &    stretchNew(*), defgradNew(*), fieldNew(*), stressNew(*),
     &    stateNew(*), enerInternNew(*), enerInelasNew(*)

C     vaba_param.inc sets the precision, and the compiler picks the
C     entry that matches it.
      interface phasemat_vumat
        function phasemat_vumat_single(nblock, ndir, nshr, nstatev,
     &      nprops, lanneal, stepTime, totalTime, dt, cmname, coordMp,
     &      props, density, strainInc, tempOld, stressOld, stateOld,
     &      enerInternOld, enerInelasOld, tempNew, stressNew, stateNew,
     &      enerInternNew, enerInelasNew)
     &      bind(c, name='phasemat_vumat_single')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_vumat_single
          integer(c_int), value :: nblock, ndir, nshr, nstatev, nprops,
     &        lanneal
          real(c_double), value :: stepTime, totalTime, dt
          character(kind=c_char) cmname(*)
          real(c_float), dimension(*) :: coordMp, props, density,
     &        strainInc, tempOld, stressOld, stateOld, enerInternOld,
     &        enerInelasOld, tempNew, stressNew, stateNew,
     &        enerInternNew, enerInelasNew
        end function
        function phasemat_vumat_double(nblock, ndir, nshr, nstatev,
     &      nprops, lanneal, stepTime, totalTime, dt, cmname, coordMp,
     &      props, density, strainInc, tempOld, stressOld, stateOld,
     &      enerInternOld, enerInelasOld, tempNew, stressNew, stateNew,
     &      enerInternNew, enerInelasNew)
     &      bind(c, name='phasemat_vumat_double')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_vumat_double
          integer(c_int), value :: nblock, ndir, nshr, nstatev, nprops,
     &        lanneal
          real(c_double), value :: stepTime, totalTime, dt
          character(kind=c_char) cmname(*)
          real(c_double), dimension(*) :: coordMp, props, density,
     &        strainInc, tempOld, stressOld, stateOld, enerInternOld,
     &        enerInelasOld, tempNew, stressNew, stateNew,
     &        enerInternNew, enerInelasNew
        end function
      end interface
      interface
        function phasemat_vumat_info(status, info, totalTime)
     &      bind(c, name='phasemat_vumat_info')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_vumat_info, info(*)
          integer(c_int), value :: status
          real(c_double), value :: totalTime
        end function
      end interface
      character letters(80)
      integer status

C     A generic call takes no string for an array of letters.
      do i = 1, 80
        letters(i) = cmname(i:i)
      end do
      status = phasemat_vumat(nblock, ndir, nshr, nstatev, nprops,
     &    jInfoArray(1), dble(stepTime), dble(totalTime),
     &    dble(dtArray(1)), letters, coordMp, props, density, strainInc,
     &    tempOld, stressOld, stateOld, enerInternOld, enerInelasOld,
     &    tempNew, stressNew, stateNew, enerInternNew, enerInelasNew)
      if (kInfoArray .ne. 0) status =
     &    phasemat_vumat_info(status, jInfoArray, dble(totalTime))
C     An explicit increment cannot be cut, so any failure is final.
      if (status .ne. 0) call phasemat_stop_explicit
      end

C     Passes the error of the library to ABAQUS, and ends the job.
      subroutine phasemat_stop_explicit
      include 'vaba_param.inc'
      interface
        function phasemat_abaqus_message(piece, text, lop)
     &      bind(c, name='phasemat_abaqus_message')
          use, intrinsic :: iso_c_binding
          implicit none
          integer(c_int) phasemat_abaqus_message, lop
          integer(c_int), value :: piece
          character(kind=c_char) text(*)
        end function
      end interface
      character(len=500) text
      character(len=8) charv(250)
      dimension intv(1), realv(1)
      integer piece

C     A percent sign would start an insert, so each comes as an insert.
      charv = '%'
      intv = 0
      realv = 0
      piece = 0
      lop = 0
      do while (lop .ne. -3)
        length = phasemat_abaqus_message(piece, text, lop)
        call xplb_abqerr(lop, text(1:length), intv, realv, charv)
        piece = piece + 1
      end do
      call xplb_exit
      end
